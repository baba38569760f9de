"""The command line, as ``python -m oversight_asp``."""

from oversight_asp.cli.main import main

if __name__ == "__main__":
    main()
