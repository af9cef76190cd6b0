"""A spec file made ready to be written in the other syntax."""

from pathlib import Path

from seasadj.spec.comments import Comments, attach
from seasadj.spec.files import read_text
from seasadj.spec.loading import is_spc, load_document
from seasadj.spec.paths import map_files, relative_from
from seasadj.spec.spc_reader import tokens
from seasadj.spec.text import Document
from seasadj.spec.yaml_reader import find_comments


def load_for_conversion(file: str, folder: Path) -> tuple[Document, Comments]:
    """The spec's text, with its files named from `folder`, and its comments.

    What it extends is merged in, without comments.
    """
    document = load_document(file)
    text = read_text(file)
    if is_spc(file):
        found = [(token.line, token.text) for token in tokens(text, file) if token.kind == "comment"]
    else:
        found = find_comments(text)
    return map_files(document, relative_from(folder)), attach(found, document, file)
