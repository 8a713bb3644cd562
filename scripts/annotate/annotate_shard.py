import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from hmmseg.errors import InputError
from hmmseg.genes.annotating import annotate_file
from hmmseg.genes.settings import GeneSettings
from hmmseg.io.files import write_text
from wiring.records import fingerprint
from wiring.stages.annotation import VERSION, outputs_of, read_members


def main(
    result: Path, formats: list[str], options: dict[str, Any], folder: str, lists: str
) -> None:
    """A bad genome gets a receipt that says so. Bad options or a bad prior fail the job."""
    settings = GeneSettings(**options)
    settings = replace(settings, prior=settings.loaded_prior())
    Path(folder, "genes").mkdir(exist_ok=True)
    receipts = {}
    for name, file in read_members(lists, result.stem).items():
        outputs = outputs_of(folder, name)
        for earlier in outputs.values():
            earlier.unlink(missing_ok=True)
        wanted = {format: outputs[format] for format in formats}
        receipts[name] = {"file": os.path.abspath(file)} | _annotate(file, wanted, settings)
    write_text(result, json.dumps({"version": VERSION, "receipts": receipts}))


def _annotate(file: str, outputs: dict[str, Path], settings: GeneSettings) -> dict[str, Any]:
    try:
        content = fingerprint(file)
        row = annotate_file(file, outputs, settings).row()
    except InputError as error:
        return {"row": {"error": str(error)}}
    except OSError as error:
        return {"row": {"error": f"{file}: cannot be read: {error.strerror}"}}
    made = {format: fingerprint(str(path)) for format, path in outputs.items()}
    return {"row": row | {"error": ""}, "content": content, "outputs": made}
