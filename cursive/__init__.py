"""Read Persian, Arabic, Urdu and English documents with Hamming nets."""
