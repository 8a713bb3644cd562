from pathlib import Path
from typing import Any

import yaml

from hmmseg.files import write_text


def main(saved: Path, settings: dict[str, Any]) -> None:
    write_text(saved, yaml.safe_dump(settings, default_flow_style=None, allow_unicode=True))
