from pathlib import Path
from typing import Any

import yaml

from hmmseg.io.files import write_text


def main(saved: Path, settings: dict[str, Any]) -> None:
    heading = "# provenance.tsv names each file of this folder that was made with other settings.\n"
    text = yaml.safe_dump(settings, default_flow_style=None, allow_unicode=True, sort_keys=False)
    write_text(saved, heading + text)
