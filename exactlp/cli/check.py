"""`exactlp check`. It runs on the standard library and click alone."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

import click

from exactlp.cli import options
from exactlp.cli.documents import plain
from exactlp.cli.lines import SHOWN_ENTRIES
from exactlp.cli.paths import require_files
from exactlp.cli.program import REJECTED, leave
from exactlp.cli.terminal import field, number_text, say, say_json
from exactlp.cli.watch import watching
from exactlp.trusted.certificates import Optimal, Proof
from exactlp.trusted.checker import check
from exactlp.trusted.claims.interior import InteriorProof
from exactlp.trusted.claims.repair import RepairProof
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.messages import listing
from exactlp.trusted.read.certificates import read_certificate


@click.command("check")
@options.json_option
@options.model_argument
@click.argument("certificate_path", metavar="CERTIFICATE", type=click.Path(readable=False))
def check_command(model: options.ModelFile, certificate_path: str, as_json: bool) -> None:
    """Check that a certificate proves its claim about a model.

    Give the same reading options as when the model was solved.
    """
    require_files([model.path, certificate_path])
    reason = None
    with watching() as watch:
        problem = model.read()
        certificate = read_certificate(certificate_path)
        watch.report("checking the certificate")
        try:
            check(problem, certificate)
        except InvalidCertificate as rejection:
            reason = str(rejection)
    # A rejected claim is no status, so it is not repeated as one.
    status = certificate.status if reason is None else None
    facts = {} if reason is not None else _facts(certificate)
    if as_json:
        document = {"valid": reason is None, "status": status, "objective": None, "reason": reason}
        say_json(document | {key: plain(value) for key, value in facts.items()})
    elif reason is not None:
        say([field("proof", "invalid, so it shows nothing"), field("reason", reason)])
    else:
        texts = {key.replace("_", " "): _text(value) for key, value in facts.items()}
        width = max((len(label) + 1 for label, text in texts.items() if text), default=0)
        lines = [field(label.ljust(width), text) for label, text in texts.items() if text]
        say([field("proof", "valid"), field("status", certificate.status), *lines])
    if reason is not None:
        leave(REJECTED)


def _facts(proof: Proof) -> dict[str, object]:
    if isinstance(proof, InteriorProof):
        return {"claim": proof.claim, "always_tight": [*proof.rows, *proof.columns]}
    if isinstance(proof, RepairProof):
        helps = proof.certificate.status != "infeasible"
        return {
            "objective": proof.objective,
            "claim": proof.claim,
            "repaired_status": proof.certificate.status,
            "repaired_objective": proof.repaired_objective,
            "norm_squared": proof.norm_squared if helps else None,
            "held": sorted(proof.held),
            "weights": dict(proof.weights),
        }
    return {"objective": proof.objective} if isinstance(proof, Optimal) else {}


def _text(value: object) -> str:
    if isinstance(value, Fraction):
        return number_text(value)
    if isinstance(value, Mapping):
        value = [f"{name} {_text(entry)}" for name, entry in value.items()]
    if isinstance(value, list | tuple):
        return listing(list(map(str, value)), SHOWN_ENTRIES)
    return "" if value is None else str(value)
