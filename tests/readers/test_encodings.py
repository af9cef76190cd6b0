"""An encoding that nothing declares is right, or is said to be a guess."""

import pytest

from data_files import MONTHS, VALUES, assert_sales, read
from samples import SHARED, needs_shared
from seasadj.spec.documents.encodings import legacy_encoding


def saved(name, encoding, note=""):
    rows = "".join(f"{month},{value}\n" for month, value in zip(MONTHS, VALUES, strict=True))
    return f"date,{name}\n{rows}{note}".encode(encoding)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Umsätze;Exportações;España;Activité à l’étranger;Produttività;Beskæftigelse;Índice;Sales (£m)"),
        ("cp932", "売上高;輸出;サービス;鉱工業生産指数"),
        ("gbk", "出口;全国;社会消费品零售总额;工业增加值"),
        ("cp949", "수출;소비자물가지수;산업생산"),
    ],
)
def test_usual_headings_need_no_warning(encoding, names):
    for name in names.split(";"):
        assert_sales(read(saved(name, encoding)), name)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("big5", "工業生產指數"),
        ("cp1250", "Sprzedaż detaliczna"),
        ("cp1250", "Průmyslová výroba"),
        ("cp1251", "Экспорт"),
        ("koi8-r", "Розничная торговля"),
        ("cp1253", "Βιομηχανική παραγωγή"),
        ("cp1254", "Sanayi üretimi değişim"),
        ("cp1257", "Mažmeninė prekyba"),
        ("cp874", "การส่งออก"),
        ("cp1256", "الصادرات"),
    ],
)
def test_other_headings_are_read_as_a_guess(encoding, name):
    (column,) = read(saved(name, encoding)).columns
    assert (column.name, [notice.code for notice in column.notices]) == (name, ["encoding_guessed"])
    assert_sales(read(saved(name, encoding), encoding=encoding), name)


def test_a_guess_that_touches_no_name_is_not_mentioned():
    assert_sales(read(saved("sales", "cp1251", "Источник: Росстат")))


@needs_shared
def test_no_agencys_file_is_a_guess():
    contents = [path.read_bytes() for path in (SHARED / "field").rglob("*.csv")]
    legacy = [content for content in contents if "\ufffd" in content.decode(errors="replace")]
    assert len(legacy) > 10
    assert all(legacy_encoding(content).is_sure for content in legacy)
