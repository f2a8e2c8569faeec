"""Of heating and consumption."""

from tyaga.engine.language import later

TEXTS = {
    "overheats": later(
        "the motors of {series} overheat in {season}: {overheat_c:.0f} °C against the limit of {limit_c:.0f} °C."
    ),
    "may_overheat": later(
        "by a derived curve {series} may overheat in {season}: {overheat_c:.0f} °C against {limit_c:.0f} °C."
    ),
    "heating_due": later(
        "a diesel pulls below its design speed for {minutes:.1f} min, so §3.3.1 asks for the heating check."
    ),
    "no_curve": later("{series} has no {curve}, so what depends on it is not computed."),
    "short_of_water": later(
        "the run takes {water_t:.1f} t of water, and the tender of {series} gives {tender_t:.1f} t (§4.3.3)."
    ),
    "no_derating": later(
        "tables 25 and 26 do not list the diesel of {series}, so heat and altitude are not allowed for."
    ),
}
