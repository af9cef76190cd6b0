from documented import run_page


def test_the_commands_of_the_page_on_releases_run(tmp_path):
    printed = run_page("docs/releases.md", tmp_path)
    assert "The folder is sealed" in printed and "2 of 2 verified" in printed
