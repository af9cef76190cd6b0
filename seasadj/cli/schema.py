"""This module is the command `seasadj schema`."""

import json

import click


@click.command()
@click.option("--markdown", is_flag=True, help="Print the reference page instead.")
def command(markdown: bool) -> None:
    """Print the JSON Schema of a spec, so that editors complete and check specs.

    \b
    Examples:
      seasadj schema > seasadj.schema.json
      seasadj schema --markdown | less

    \b
    An editor with a YAML language server finds it from this first line in a spec:
      # yaml-language-server: $schema=seasadj.schema.json
    """
    from seasadj.spec.reference import json_schema, reference_page

    text = reference_page() if markdown else json.dumps(json_schema(), indent=2) + "\n"
    click.echo(text.encode(), nl=False)
