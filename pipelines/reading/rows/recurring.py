"""Columns, headings and kinds of cell that several tables share."""

from tyaga.pipelines.reading.cells.numerals import Mark
from tyaga.pipelines.reading.cells.units import KMH, MINUTES
from tyaga.pipelines.reading.layout.columns import REQUIRED, Choice, Number, Position, Text, column

Where = float | Mark
"""Metres from the start of the profile, or a place by the chainage."""

SPEED = Number(KMH, 1, 400, usual=(5, 250))
DWELL = Number(MINUTES, 0, 1440, usual=(0.2, 240))
TRACK = Choice({"jointed": "звеньевой|ланкова|ланковий", "welded": "бесстыковой|безстикова|безстиковий|cwr"})
WAY = Choice(
    {
        "forward": "туда|прямое|вперёд|туди|прямий|уперед",
        "back": "обратно|обратное|назад|зворотний|зворотно|backward|reverse",
        "both": "оба|обе|оба направления|туда и обратно|обе стороны|обидва|обидва напрямки|туди й назад|туди і назад",
    }
)
PLACE_NOTE = "Метры от начала профиля либо километр и пикет: 1245 км 3 пк, 1245 км 3 пк + 40."
SECTION = column(
    Text(),
    "Участок|Шифр участка|Код участка|Номер участка|№ участка",
    "Дільниця|Ділянка|Шифр дільниці|Код дільниці|Шифр ділянки|Код ділянки",
    "section code|section id",
    note="Шифр участка, одинаковый во всех таблицах.",
    default=REQUIRED,
)
FROM = "Начало|От|С", "Початок|Від|З", "start|begin"
TO = "Конец|До", "Кінець", "end"
SPEEDS = (
    "Скорость|Допускаемая скорость|Допустимая скорость|Установленная скорость|Максимальная скорость"
    "|Ограничение скорости",
    "Швидкість|Допустима швидкість|Встановлена швидкість|Максимальна швидкість|Обмеження швидкості",
    "speed limit|max speed|v|vmax",
)
START = column(Position(), *FROM, note=PLACE_NOTE, default=REQUIRED)
END = column(Position(), *TO, note=f"{PLACE_NOTE} Пикет означает своё начало.", default=REQUIRED)
DIRECTION = column(WAY, "Направление", "Напрямок|Напрям", note="Пусто: оба.")
