"""``python run.py``: work on a copy that git ignores, so that the next ``git pull`` finds nothing changed.

Edits under notebooks/ move to that copy, unless they are a maintainer's. run.py marks a maintainer's checkout
with the file .maintainer, when it is asked to edit or regenerate the originals.
"""

import sys
from pathlib import Path

from ...core.shipped import shipped
from ..writing import write_whole
from . import edits
from .folder import CourseFolder
from .launch import launch
from .start import DEFAULT_FOLDER, copy_course, updating
from .versions import version_of


def _is_work(edit: edits.Edit) -> bool:
    return bool(edit.data) and version_of(edit.data).writing != version_of(edit.made_from).writing


def _take(folder: CourseFolder, edit: edits.Edit) -> None:
    if _is_work(edit) and not edit.name.startswith("solutions/"):
        folder.take(*edit)


def move_edits(notebooks: Path, commit: str, folder: CourseFolder) -> None:
    """Take along what was changed or stashed, and put the originals back."""
    moved, conflicted = [], edits.git(notebooks, "ls-files", "--unmerged")
    for edit in edits.working_edits(notebooks, commit):
        if _is_work(edit) and edit.name.startswith("solutions/"):  # an instructor may be grading with it
            folder.news["Left in notebooks/, where your changes can stop a git pull"].append(edit.name)
            continue
        _take(folder, edit)
        if (path := notebooks / edit.name).is_file():
            write_whole(folder.set_aside(f"notebooks/{edit.name}"), path.read_bytes())
        moved.append(edit.name)
    for stash in edits.stashes(notebooks):
        if stash not in folder.taken:
            for edit in edits.stashed_edits(notebooks, stash):
                _take(folder, edit)
            folder.taken.add(stash)
    if not moved:
        return
    folder.save()
    if edits.git(notebooks, "checkout", commit, "--", *moved) is None:
        raise SystemExit(
            f"Your work is safe in {folder.path}, but git could not put back the originals in notebooks/. "
            f"To see why, run: git checkout {commit} -- notebooks"
        )
    folder.news["Put back in notebooks/ (to edit the originals, use `python run.py edit`)"] += moved
    for head, command in [("MERGE_HEAD", "git commit --no-edit"), ("REBASE_HEAD", "git rebase --continue")]:
        if conflicted and edits.git(notebooks, "rev-parse", "--verify", head):
            folder.news["Your git pull is unfinished. Finish it with"].append(command)


def copy_own_files(notebooks: Path, names: list[str], folder: CourseFolder) -> None:
    """Take along each of a student's own files, once for every time that it was saved."""
    for name in names:
        path, target = notebooks / name, folder.path / name
        if path.is_symlink() or path.is_file():
            status = path.lstat()
            if (key := f"{name} {status.st_size} {status.st_mtime_ns}") in folder.taken:
                continue
            if path.is_file():
                folder.take(name, path.read_bytes())
            elif not (target.exists() or target.is_symlink()):  # a link to a folder of pictures
                target.parent.mkdir(parents=True, exist_ok=True)
                target.symlink_to(path.resolve(), target_is_directory=True)
            folder.taken.add(key)


def prepare(notebooks: Path) -> Path:
    """Make or update the copy that lies beside a notebooks folder, and return it."""
    with updating(notebooks.with_name(DEFAULT_FOLDER), "Is it writable, and is there room?") as folder:
        own = []
        if not notebooks.with_name(".maintainer").exists():
            if commit := edits.course_commit(notebooks):
                move_edits(notebooks, commit, folder)
            own = edits.own_files(notebooks, commit)
            copy_own_files(notebooks, own, folder)
        copy_course(notebooks, folder, skip=own)
    return folder.path


if __name__ == "__main__":
    copy = prepare(shipped("notebooks"))
    if "--copy-only" not in sys.argv:
        launch(copy, sys.argv[1:])
