"""This module ranks the warnings by how urgently each needs a look."""

from collections.abc import Collection, Iterable

FAILED = 100
# The lowest severity of each level. A job's other warnings raise its severity, but never into the next level.
LEVELS = {"suspect": 60, "method": 30, "quality": 1}

_CODES_BY_WEIGHT = {
    # The data may not be what the spec means.
    90: "suspect_value frozen_data_shortened frozen_data_rescaled frozen_data_replaced",
    80: """short_line joined_series divided_table columns_by_position frozen_data_extended
        hidden_sheet loose_match changed_key title_changed""",
    70: "skipped_dates missing_marks unread_values leading_zeros blank_end nearly_constant",
    60: "suspect_history recent_outlier outlier_after_model_span",
    # The figures were not made as the spec asks, or something had to be chosen for the user.
    50: """negative_adjusted negative_trend negative_forced no_convergence seats_not_converged decomp_not_converged
        transform_doubtful trend_not_converged""",
    40: """modes_differ no_logs default_model no_model_picked forecasts_rejected seats_model_changed seats_no_seasonal
        airline_model_changed outliers_at_limit
        regressor_outside_span unknown_regressor option_unused force_unused siml_bands_overlap search_unsettled
        frozen_data_revised quarters_doubtful weeks_doubtful easter_western weekend_differs calendar_revised
        calendar_unannounced period_dropped""",
    30: """calendar_tests_skipped candidate_dropped no_backcasts poor_backcasts search_no_effect history_changed
        history_skipped spans_skipped table_not_saved marked_values several_frequencies several_date_columns
        data_file_moved no_start encoding_guessed guessed_months moved_weeks rare_weekdays""",
    # The adjustment could be better.
    20: "level_lost bandpass_start residual_seasonality",
    15: "unstable_spans many_outliers short_series",
    10: "method_flawed no_seasonality high_m7 high_q residual_trading_day",
    5: "decomp_on_bound autocorrelated_residuals calendar_unannounced_ahead holiday_unseen",
}
WEIGHTS = {code: weight for weight, codes in _CODES_BY_WEIGHT.items() for code in codes.split()}
_WEAK_SEASONALITY = {"no_seasonality", "high_q", "high_m7"}  # three signs of one thing
_MOST_ADDED = 4


def weight_of(code: str) -> int:
    """Return a warning's weight. A code of a later release ranks with the changes of method."""
    return WEIGHTS.get(code, LEVELS["method"])


def severity_of(codes: Iterable[str]) -> int:
    """Return the weight of the worst warning, plus one for each other warning, up to four."""
    distinct = {"no_seasonality" if code in _WEAK_SEASONALITY else code for code in codes}
    return max(map(weight_of, distinct)) + min(len(distinct) - 1, _MOST_ADDED) if distinct else 0


def is_among(code: str, choices: Collection[str]) -> bool:
    """Tell whether a warning is named in `choices`, by its code or by its level or a lower one."""
    return code in choices or any(weight_of(code) >= LEVELS[name] for name in choices if name in LEVELS)
