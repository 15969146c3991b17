"""`python -m cursive` is the `cursive` command."""

from cursive.cli import main

if __name__ == "__main__":
    main()
