"""Of rolling stock that does not suit its task or its section."""

from tyaga.engine.language import later

TEXTS = {
    "other_gauge": later("{stock} is of {gauge_mm:g} mm gauge, and the section is of {line_mm:g} mm."),
    "unit_with_consist": later("{series} is a multiple unit, which hauls no consist."),
    "no_wagon_length": later('the norms give no length for "{stock}". Give length_m in the consist.'),
    "no_force": later(
        "no source gives the traction curve of {series}, so it cannot run. Add force_kgf to the file "
        "that `tyaga stock export {series}` writes."
    ),
    "no_current_limit": later(
        "no source gives the starting current of {series}, so it cannot run. Add "
        "drive.current_limit_a, or force_kgf, to the file that `tyaga stock export {series}` writes."
    ),
    "other_power": later("{series} needs a contact line of {needs}, and the section's power is {has}."),
    "two_systems": later("its electric locomotives are of different systems. Give the section's power."),
    "strong_wind": later(
        "the edition has no resistance for a wind above {limit_m_s:g} m/s: the Rules' nomograms for it are lost."
    ),
    "adhesion_loss": later("the Rules allow a loss of adhesion in winter of {limit_pct:g}% at most."),
    "no_notch": later('{series} has no notch "{notch}". Its notches: {known}.'),
    "no_electric_brake": later("{series} has no curve of an electric brake."),
    "odd_voltage": later(
        "a lowered voltage of {voltage_v:g} V does not suit {series}, which is rated for {rated_v:g} V."
    ),
    "under_tare": later("a gross mass of {gross_t:g} t is below the {limit_t:g} t of an empty {stock}."),
    "overloaded": later("a gross mass of {gross_t:g} t is above the {limit_t:g} t of a full {stock}."),
}
