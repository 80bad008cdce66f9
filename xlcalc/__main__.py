import sys

from xlcalc.cli import main

sys.exit(main())
