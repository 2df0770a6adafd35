"""Parses the command line, runs the command, and turns what goes wrong into an exit code."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from shall._report import escaping
from shall._run.session import RunDied
from shall._spec.problems import InputError

BAD_INPUT = 2
DIED = 3
INTERRUPTED = 130

_COMMANDS = ("init", "verify", "accept", "diff", "explore", "import_", "export")


def main(argv: Sequence[str] | None = None) -> int:
    """Run `shall`, and return its exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a ± must not end an ASCII console
    arguments = _parser().parse_args(argv)
    try:
        code: int = arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        count = len(error.problems)
        return _fail(f"{error}\n\n{count} problems." if count > 1 else str(error), BAD_INPUT)
    except RunDied as error:
        return _fail(str(error), DIED)
    except KeyboardInterrupt:
        return _fail("Interrupted.", INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # quiets the last flush
        return DIED
    except OSError as error:
        return _fail(f"{error.filename or 'shall'}: {error.strerror or error}", BAD_INPUT)
    return code


def _fail(message: str, code: int) -> int:
    print(escaping.terminal(message), file=sys.stderr)
    return code


class _Version(argparse.Action):
    """Like argparse's own, but reads the package's metadata only when asked."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"shall {version('shall')}")
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="shall",
        description="Says which design satisfies which requirement, and by what margin.",
        epilog="New here? Try: shall init demo && shall verify demo",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in _COMMANDS:
        module = import_module(f"shall._cli.{name}")
        command = commands.add_parser(
            name.rstrip("_"), help=module.HELP, description=module.HELP, allow_abbrev=False
        )
        module.configure(command)
        command.set_defaults(run=module.run)
    return parser
