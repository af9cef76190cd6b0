"""This module reads a spec file that is to be written in the other syntax."""

from pathlib import Path

from seasadj.spec.census.reader import find_spc_comments
from seasadj.spec.documents.comments import Comments, attach_comments
from seasadj.spec.documents.files import read_text
from seasadj.spec.documents.paths import map_files, relative_from
from seasadj.spec.documents.text import Document
from seasadj.spec.loading import is_spc, load_document
from seasadj.spec.yaml.reader import find_yaml_comments


def load_for_conversion(file: str, folder: Path) -> tuple[Document, Comments]:
    """Return the spec's document, with its files named from `folder`, and its comments.

    The specs that it extends are merged in, without their comments.
    """
    document = load_document(file)
    text = read_text(file)
    numbered = find_spc_comments(text, file) if is_spc(file) else find_yaml_comments(text)
    return map_files(document, relative_from(folder)), attach_comments(numbered, document, file)
