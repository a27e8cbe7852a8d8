"""`python -m nullcline.app` is the `nullcline` command."""

from .cli import main

if __name__ == "__main__":
    main()
