import sys

from hmmseg.cli.main import main

sys.exit(main())
