"""This module is the command `seasadj schema`."""

import json

import click


@click.command()
@click.option("--markdown", is_flag=True, help="Print the reference page instead.")
@click.option("--python", is_flag=True, help="Print the types of the Python library's keywords instead.")
def command(markdown: bool, python: bool) -> None:
    """Print the JSON Schema by which editors complete and check specs.

    \b
    Examples:
      seasadj schema > seasadj.schema.json
      seasadj schema --markdown | less

    \b
    A YAML language server finds it from this first line in a spec:
      # yaml-language-server: $schema=seasadj.schema.json
    """
    from seasadj.spec.python_types import python_types
    from seasadj.spec.reference import json_schema, reference_page

    text = python_types() if python else reference_page() if markdown else json.dumps(json_schema(), indent=2) + "\n"
    click.echo(text.encode(), nl=False)
