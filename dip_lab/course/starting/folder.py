"""A student's folder: copies of the notebooks, and a record of which versions it was given.

Nothing here deletes or overwrites a student's file. Each step can be cut off and done again.
"""

import contextlib
import itertools
import json
import os
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from ..writing import write_whole
from .versions import Version, version_of, writing_in

# The versions that a folder without a record was given: those of release 0.1.0, which kept none.
FIRST_RELEASE = Path(__file__).with_name("first_release.json")


def numbered(path: Path, label: str) -> Iterator[Path]:
    """Yield the names "a (label).ipynb", "a (label 2).ipynb" and so on."""
    for number in itertools.count(1):
        yield path.with_stem(f"{path.stem} ({label}{f' {number}' if number > 1 else ''})")


def _version_at(path: Path) -> Version:
    """Return a file's version. A link, a folder or an unreadable file matches no notebook."""
    with contextlib.suppress(OSError):
        if not path.is_symlink():
            return version_of(path.read_bytes())
    return Version("", "")


class CourseFolder:
    """A folder of copies. A name is a path within it, such as "exercises/03_equalization.ipynb"."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.record = path / ".dip-lab" / "record.json"
        self.attic = path / ".dip-lab" / "replaced" / time.strftime("%Y-%m-%d_%H%M%S")
        released = json.loads(FIRST_RELEASE.read_bytes())
        self.latest = {name: Version(*pair) for name, pair in released.items()}  # the last version offered
        self.unedited = {version.writing for version in self.latest.values()}  # all that may be replaced
        self.taken: set[str] = set()  # the work that was brought here from elsewhere
        self.news: defaultdict[str, list[str]] = defaultdict(list)  # names, under what happened to them
        self.copied = 0
        # Without its record, a copy of a later version counts as edited, which loses nothing.
        with contextlib.suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            record = json.loads(self.record.read_bytes())
            self.latest |= {name: Version(*pair) for name, pair in record["latest"].items()}
            self.unedited |= set(record["unedited"])
            self.taken |= set(record["taken"])

    def save(self) -> None:
        """Write the record, if it has changed."""
        record = {"latest": self.latest, "unedited": sorted(self.unedited), "taken": sorted(self.taken)}
        data = json.dumps(record, indent=1, sort_keys=True).encode()
        if not self.record.is_file() or self.record.read_bytes() != data:
            write_whole(self.record, data)

    def offer(self, name: str, data: bytes, *, maybe_edited: bool = False) -> None:
        """Bring one notebook up to date. A copy of an original that may hold edits counts as edited."""
        if writing_in(data) is None:
            self.news["Not copied, since the original is damaged"].append(name)
            return
        target, new, last = self.path / name, version_of(data), self.latest.get(name, Version("", ""))
        if not os.path.lexists(target):
            self._put(target, data, replaceable=not maybe_edited)
            self.copied += 1
        elif (own := _version_at(target)).writing in (new.writing, *self.unedited):
            if own.file != new.file and (own.writing != new.writing or last.file != new.file):
                self._put(target, data)
                self.news["Updated, since you had not changed them"].append(name)
            elif not maybe_edited and last != new:
                self.unedited.add(new.writing)
        elif last.writing != new.writing:
            beside = self._free_name(numbered(target, "new"), new)
            self._put(beside, data)
            self.news["You changed these, so the new version is beside yours"].append(self._name(beside))
        else:
            self.news["Kept as you have them"].append(name)
        self.latest[name] = new

    def take(self, name: str, data: bytes, made_from: bytes = b"") -> None:
        """Add a file of the student's own, under its name if that is free or holds an unedited copy."""
        target = self.path / name
        names = itertools.chain([target], numbered(target, "from notebooks"))
        place = self._free_name(names, version_of(data))
        if place == target and made_from:
            self.latest[name] = version_of(made_from)
        self._put(place, data, replaceable=False)
        self.news["Your work in notebooks/ is here too"].append(self._name(place))

    def set_aside(self, name: str) -> Path:
        """Return an unused path at which to keep a file that is about to be replaced."""
        path = self.attic / name
        path.parent.mkdir(parents=True, exist_ok=True)
        return next(free for free in itertools.chain([path], numbered(path, "again")) if not free.exists())

    def _name(self, path: Path) -> str:
        return path.relative_to(self.path).as_posix()

    def _free_name(self, names: Iterator[Path], new: Version) -> Path:
        spare = {new.writing, *self.unedited}
        return next(path for path in names if not os.path.lexists(path) or _version_at(path).writing in spare)

    def _put(self, target: Path, data: bytes, *, replaceable: bool = True) -> None:
        new = version_of(data)
        if replaceable and new.writing not in self.unedited:
            self.unedited.add(new.writing)
            self.save()  # first, so that the copy is known even if this run gets no further
        if target.exists():
            if _version_at(target).file == new.file:
                return
            # Its outputs may matter to someone, and an open editor may have saved it a moment ago.
            target.rename(self.set_aside(self._name(target)))
        write_whole(target, data)
