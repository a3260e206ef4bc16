"""The files that hold a record's logs."""

from pathlib import Path

from senproof.logs.folder import LogFolder
from senproof.logs.json_log import json_log
from senproof.logs.markdown import markdown_log
from senproof.verdicts.record import Record


def log_files(record: Record, subfolder: str = "") -> dict[str, str]:
    """The content of each file, by its path in the folder. The record's own JSON log is last."""
    files: dict[str, str] = {}
    for variant in record.without or ():
        if variant.verdict == "proved":
            files |= log_files(variant, "hypotheses/")
    stem, above = subfolder + record.statement.name, "../" if subfolder else ""
    files[f"{stem}.md"] = markdown_log(record, above)
    return files | {f"{stem}.json": json_log(record, above=above)}


def write_logs(record: Record, folder: LogFolder) -> Path:
    """Write a record's logs, and return the path of the JSON one."""
    return [folder.put(*file) for file in log_files(record).items()][-1]
