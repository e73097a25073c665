import sys

from seismogui.cli import main

sys.exit(main())
