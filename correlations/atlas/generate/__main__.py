import sys

from correlations.atlas.generate import main

if __name__ == "__main__":
    sys.exit(main())
