"""Commands that rebuild the bundled models and samples from open fonts and word lists."""
