"""The `nullcline` command."""

import importlib
import pkgutil
import sys

import typer

from . import commands


def build_app() -> typer.Typer:
    app = typer.Typer(
        help="Generate, solve and grade exercises in population dynamics.",
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    app.callback()(lambda: None)
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(app)
    return app


def main() -> None:
    try:
        build_app()(prog_name="nullcline")
    except (ValueError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(1)
