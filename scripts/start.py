"""`python -m scripts.start` installs what is needed, and opens the app."""

import sys

from scripts.environment import install, python

if __name__ == "__main__":
    install()
    sys.exit(python("-m", "kbcl_core", "app", *sys.argv[1:]))
