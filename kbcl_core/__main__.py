"""`python -m kbcl_core` is the `kbcl` command."""

from kbcl_core.cli.main import main

main()
