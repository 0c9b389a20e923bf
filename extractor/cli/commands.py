"""The verbs and their options."""

import errno
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import typer

from extractor import api
from extractor.cli.comparing import compare_files
from extractor.cli.jobs import Job
from extractor.cli.terminal import say
from extractor.cli.watching import watch
from extractor.stages.pipeline import Request
from pinchcore.errors import InputError
from pinchcore.networks.effort import Effort

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _declare_option(*names: str, value: str | None = None, text: str) -> Any:
    return typer.Option(*names, metavar=value, help=text, show_default=False)


Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...",
        help="A flowsheet, a stream report, a stream table or a result workbook. Several make a site, a zone each.",
    ),
]
Output = Annotated[
    Path | None, _declare_option("-o", "--output", value="FILE.xlsx", text="Where to write the workbook.")
]
Json = Annotated[
    Path | None, _declare_option("--json", value="PATH", text="Also write the result as JSON; - is standard output.")
]
DtMin = Annotated[
    str | None, _declare_option("--dt-min", value="K", text="ΔTmin in kelvin, or auto for the cheapest. Default: 10.")
]
Settings = Annotated[
    Path | None, _declare_option("--settings", value="FILE.toml", text="Utilities, costs, rules and more.")
]
Sheet = Annotated[str | None, _declare_option("--sheet", value="NAME", text="Which sheet, where several could serve.")]
Units = Annotated[
    str | None, _declare_option("--units", value="SI|US", text="Units of the workbook, the figures and the summary.")
]
Figures = Annotated[
    Path | None, _declare_option("--figures", value="DIR", text="Also save every figure there as SVG and PNG.")
]
DataSheets = Annotated[
    Path | None,
    _declare_option("--data-sheets", value="FILE.xlsx", text="Also write a data sheet for each new or changed unit."),
]
WriteBack = Annotated[
    Path | None,
    _declare_option(
        "--write-back",
        value="OUT.dwxmz",
        text="Also write a copy of a DWSIM flowsheet with the recommended network in place, or that of one --design.",
    ),
]
Watch = Annotated[
    bool, _declare_option("--watch", text="Run again each time the file is saved, and print what changed.")
]
Designs = Annotated[
    list[str] | None,
    _declare_option(
        "--design",
        value="NAME",
        text="practical, cheapest, max_recovery, retrofit, or such as 9_units; repeatable. Default: the first three, "
        "and retrofit where the file shows today's plant.",
    ),
]
Network = Annotated[
    Path | None, _declare_option("--network", value="NET.json", text="Also evaluate this network, as own.")
]
Improve = Annotated[
    str | None,
    _declare_option(
        "--improve", value="duties|rest", text="Optimise the own network's duties, or all but its locked units."
    ),
]
NoSplits = Annotated[bool, _declare_option("--no-splits", text="Split no stream.")]
HeatPump = Annotated[bool, _declare_option("--heat-pump", text="Look for a heat pump and for vapour recompression.")]
Power = Annotated[
    bool, _declare_option("--power", text="Try and rank every machine: heat pumps, turbines, engines and more.")
]
Changes = Annotated[
    bool, _declare_option("--changes", text="Look for changes to columns, evaporators and temperatures, as run does.")
]
TimeLimit = Annotated[
    float | None,
    _declare_option("--time-limit", value="S", text="Search for S seconds, not for a fixed number of moves."),
]
Seed = Annotated[int, _declare_option("--seed", value="N", text="Seed of the search. Default: 0.")]


@contextmanager
def _exit_on_bad_input() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        say(f"Error: {error}")
        raise typer.Exit(2) from None
    except OSError as error:  # on standard output, or in a library's cache or temporary files
        if error.errno not in _NO_ROOM:
            raise
        say(f"Error: {error.filename or 'the output'} cannot be written: {error.strerror}. Make room on the disk.")
        with suppress(OSError):
            sys.stdout.close()  # or Python tries again as it ends
        raise typer.Exit(2) from None


def _gather_options(
    dt_min: str | None, units: str | None, heat_pump: bool, power: bool, no_splits: bool = False
) -> dict[str, Any]:
    return {
        "dt_min_K": dt_min and dt_min.lower().replace(",", "."),
        "units": units and units.upper(),
        "no_splits": no_splits or None,
        "heat_pump": {"enabled": True} if heat_pump else None,
        "power": {"try_all": True} if power else None,
    }


def _start(job: Job, watches: bool) -> None:
    if watches:
        watch(job)
    else:
        job.do()


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"flowpinch {version('flowpinch')}")
        raise typer.Exit


@app.callback()
def _top(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Pinch analysis and heat-exchanger network design, from a simulator's own file to an Excel workbook."""


@app.command()
def run(
    files: Files,
    output: Output = None,
    json: Json = None,
    dt_min: DtMin = None,
    settings: Settings = None,
    sheet: Sheet = None,
    design: Designs = None,
    network: Network = None,
    improve: Improve = None,
    no_splits: NoSplits = False,
    heat_pump: HeatPump = False,
    power: Power = False,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    units: Units = None,
    figures: Figures = None,
    data_sheets: DataSheets = None,
    write_back: WriteBack = None,
    watches: Watch = False,
) -> None:
    """Find the targets, design networks and write the workbook."""
    with _exit_on_bad_input():
        options, effort = _gather_options(dt_min, units, heat_pump, power, no_splits), Effort(time_limit, seed)
        options["improve_network"] = improve
        designs, more = tuple(design or ()), tuple(files[1:])
        request = Request("run", settings, options, sheet, designs, effort, network=network, more_files=more)
        workbook = output or Path(f"{files[0].stem}_integrated.xlsx")
        _start(Job(files[0], request, workbook, json, figures, write_back, data_sheets), watches)


def _declare_shallow_command(depth: Any) -> Any:
    def command(
        files: Files,
        output: Output = None,
        json: Json = None,
        dt_min: DtMin = None,
        settings: Settings = None,
        sheet: Sheet = None,
        heat_pump: HeatPump = False,
        power: Power = False,
        changes: Changes = False,
        units: Units = None,
        figures: Figures = None,
        watches: Watch = False,
    ) -> None:
        options = _gather_options(dt_min, units, heat_pump, power) | {"find_changes": changes or None}
        request = Request(depth, settings, options, sheet, more_files=tuple(files[1:]))
        with _exit_on_bad_input():
            _start(Job(files[0], request, output, json, figures), watches)

    return command


app.command("target", help="Find the pinch targets, and why today's plant misses them.")(
    _declare_shallow_command("target")
)
app.command("extract", help="List the file's duties and segmented streams.")(_declare_shallow_command("extract"))


@app.command()
def rate(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A file that shows a plant, or a result workbook.")],
    output: Output = None,
    json: Json = None,
    dt_min: DtMin = None,
    settings: Settings = None,
    sheet: Sheet = None,
    network: Annotated[Path | None, _declare_option("--network", value="NET.json", text="Rate this network.")] = None,
    design: Annotated[
        str | None,
        _declare_option("--design", value="NAME", text="Design this network for the plant as given, and rate it."),
    ] = None,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    units: Units = None,
    watches: Watch = False,
) -> None:
    """Rate today's plant or another network in each operating case, with its areas fixed."""
    with _exit_on_bad_input():
        options, effort = _gather_options(dt_min, units, False, False), Effort(time_limit, seed)
        request = Request("rate", settings, options, sheet, (design,) if design else (), effort, network=network)
        _start(Job(file, request, output, json, None), watches)


@app.command()
def compare(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Files. A .toml is a scenario of the file before it.")
    ],
    output: Output = None,
    json: Json = None,
    dt_min: DtMin = None,
    settings: Settings = None,
    sheet: Sheet = None,
    design: Designs = None,
    no_splits: NoSplits = False,
    heat_pump: HeatPump = False,
    power: Power = False,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    units: Units = None,
) -> None:
    """Put several files or scenarios side by side in one workbook."""
    with _exit_on_bad_input():
        options, effort = _gather_options(dt_min, units, heat_pump, power, no_splits), Effort(time_limit, seed)
        request = Request("run", settings, options, sheet, tuple(design or ()), effort)
        compare_files(files, request, output or Path("comparison.xlsx"), json)


@app.command()
def verify(
    workbook: Annotated[Path, typer.Argument(metavar="RESULT.xlsx", help="The workbook that holds the design.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The simulator's file, rebuilt and solved.")],
    design: Annotated[
        str | None,
        _declare_option("--design", value="NAME", text="The network that was built, if not that on the Network sheet."),
    ] = None,
    json: Json = None,
    settings: Annotated[Path | None, _declare_option("--settings", value="FILE.toml", text="How to read FILE.")] = None,
    sheet: Sheet = None,
) -> None:
    """Compare a rebuilt and solved plant with the design: each match, and the utilities really saved."""
    from extractor.cli.verifying import verify_files

    with _exit_on_bad_input():
        verify_files(workbook, file, Request("extract", settings, sheet=sheet), design, json)


@app.command("open")
def open_workbench(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", help="A file to begin with. Several make a site.")
    ] = None,
    settings: Settings = None,
    sheet: Sheet = None,
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 takes a free one.")] = 0,
    no_browser: Annotated[bool, _declare_option("--no-browser", text="Only print the address.")] = False,
) -> None:
    """Work on a study in the browser, until Ctrl-C."""
    from extractor.workbench.server import open_bench, serve

    def announce(address: str) -> None:
        print(address, flush=True)
        say("The workbench is at this address until you press Ctrl-C. It saves each study as you work.")

    with _exit_on_bad_input():
        serve(open_bench(files or (), settings, sheet), port, announce, opens_browser=not no_browser)


@app.command()
def template(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="An .xlsx or .csv to create. Default: streams.xlsx.")
    ] = None,
    output: Annotated[Path | None, _declare_option("-o", "--output", value="FILE", text="The same as FILE.")] = None,
) -> None:
    """Write a blank stream table with notes."""
    path = output or file or Path("streams.xlsx")
    with _exit_on_bad_input():
        api.template(path)
    say(f"Wrote {path}. Fill it in, then: flowpinch run {path}")


@app.command()
def plugin(
    simulator: Annotated[str, typer.Argument(metavar="SIMULATOR", help="dwsim")],
    workbench: Annotated[
        bool, _declare_option("--workbench", text="The script opens the workbench, not a workbook.")
    ] = False,
    writes_back: Annotated[
        bool,
        _declare_option(
            "--write-back", text="The script also writes a copy of the flowsheet with the network in place."
        ),
    ] = False,
) -> None:
    """Print a script that runs flowpinch from inside a simulator."""
    from adapters.plugins import write_dwsim_script

    with _exit_on_bad_input():
        if simulator.lower() != "dwsim":
            remedy = "Only DWSIM has one. For COCO, Aspen Plus and HYSYS, use `flowpinch run FILE --watch`."
            raise InputError(f"there is no script for {simulator}", remedy=remedy)
        if workbench and writes_back:
            remedy = "Leave --write-back out: the workbench has a button for the copy."
            raise InputError("a script either opens the workbench or writes files", remedy=remedy)
    print(
        write_dwsim_script([sys.executable, "-m", "extractor.cli"], opens_workbench=workbench, writes_back=writes_back)
    )
