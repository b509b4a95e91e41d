"""The studies that come with the product."""

from importlib.resources import files
from pathlib import Path

from ... import configs
from ..errors import InputError, unknown
from ..storage.paths import user_path
from ..storage.writing import whole_file
from ..text import Text

_EXISTS = Text(
    "{target} exists already. Give another file name.",
    "{target} gibt es schon. Einen anderen Dateinamen angeben.",
)


def bundled_names() -> list[str]:
    names = (file.name for file in files(configs).iterdir())
    return sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))


def bundled_text(name: str) -> str:
    if name not in bundled_names():
        raise unknown(
            Text("bundled study", "Unbekannte mitgelieferte Studie"), name, bundled_names()
        )
    return files(configs).joinpath(f"{name}.toml").read_text(encoding="utf-8")


def copy_bundled(name: str, target: Path) -> None:
    text, target = bundled_text(name), user_path(target)
    if target.exists():
        raise InputError(_EXISTS.format(target=target))
    with whole_file(target) as draft:
        draft.write_text(text, encoding="utf-8")
