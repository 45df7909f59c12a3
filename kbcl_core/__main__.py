"""`python -m kbcl_core` is the `kbcl` command."""

from kbcl_core.cli.main import main

if __name__ == "__main__":  # the processes of a batch import this too
    main()
