"""What the writing systems are: alphabets, joining, display order and transcriptions."""
