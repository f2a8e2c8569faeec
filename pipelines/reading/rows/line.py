"""The tables that lay a section out: its profile, stations, curves, limits and chainage."""

from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.cells.numerals import Mark
from tyaga.pipelines.reading.cells.units import (
    CELSIUS,
    DEGREES,
    FRACTION,
    HECTOPASCALS,
    METRES,
    METRES_A_SECOND,
    MILLIMETRES,
    PERMILLE,
)
from tyaga.pipelines.reading.layout.columns import REQUIRED, Choice, Flag, Number, Position, Row, Text, Whole, column
from tyaga.pipelines.reading.rows.recurring import (
    DIRECTION,
    DWELL,
    END,
    FROM,
    PLACE_NOTE,
    SECTION,
    SPEED,
    SPEEDS,
    START,
    TO,
    TRACK,
    Where,
)

_SIDING = Number(METRES, 0.01, 20_000, usual=(100, 3000))
_TO_POINTS = Number(METRES, 0, 20_000, usual=(20, 5000))
_RADIUS = Number(METRES, 10, 1e7, usual=(40, 50_000), nothing="∞|прямая|пряма|straight", zero_is_nothing=True)
_ANGLE = Number(DEGREES, 1e-6, 720, zero_is_nothing=True)
_ELEVATION = Number(METRES, -1000, 9000)
_AIR = Number(CELSIUS, -80, 70)
_RISE_OR_FALL = Choice(
    {
        "rising": "возрастает|по возрастанию|растёт|прямой|зростає|за зростанням|increasing|up",
        "falling": "убывает|по убыванию|обратный|спадає|за спаданням|зворотний|decreasing|down",
    }
)
_SIDINGS = (
    "Длина приёмо-отправочных путей|Приёмо-отправочные пути|Длина путей|Полезная длина|Полезная длина путей"
    "|Длина приёмо-отправочного пути|Длина ПОП",
    "Довжина приймально-відправних колій|Приймально-відправні колії|Довжина колій|Корисна довжина",
    "sidings|siding length",
)
_STATION = "Станция|Раздельный пункт|Название станции", "Станція|Роздільний пункт|Назва станції", "station name"
_RADII = "Радиус кривой|Радиус|Кривая радиус|Кривые радиус", "Радіус кривої|Радіус|Крива радіус|Криві радіус"
_ANGLES = (
    "Угол поворота|Угол|Центральный угол|Угол кривой|Кривая угол|Кривые угол",
    "Кут повороту|Кут|Центральний кут|Кут кривої|Крива кут|Криві кут",
)
_COUNTING = "Счёт километров|Счёт", "Лік кілометрів|Відлік кілометрів", "chainage direction"


class SectionRow(Row):
    table, titles = "sections", "Участки|Участок|Дільниці|Дільниця|Ділянки|Ділянка|section"
    is_required = one_each = True
    section: str = SECTION
    speed_kmh: float = column(SPEED, *SPEEDS, note="Наибольшая скорость на участке.", default=REQUIRED)
    name: str = column(
        Text(),
        "Название|Наименование|Название участка|Наименование участка",
        "Назва|Найменування|Назва дільниці",
        "section name|title",
        note="Печатается в заголовках листов.",
    )
    track: str = column(
        TRACK,
        "Путь|Тип пути",
        "Колія|Тип колії",
        "track type",
        note="Пусто: звеньевой.",
    )
    gauge_mm: int | None = column(
        Whole(MILLIMETRES, 300, 2000, among=(1520, 1067, 750)),
        "Колея|Ширина колеи",
        "Ширина колії",
        note="1520, 1067 или 750. Пусто: 1520 мм.",
    )
    siding_m: float | None = column(_SIDING, *_SIDINGS, note="Для станций, у которых не указана своя.")
    summer_air_c: float | None = column(
        _AIR, "Температура летом", "Температура влітку", note="Расчётная температура воздуха для проверки нагрева."
    )
    winter_air_c: float | None = column(
        _AIR, "Температура зимой", "Температура взимку", note="Расчётная температура воздуха для проверки нагрева."
    )
    max_air_c: float | None = column(
        _AIR,
        "Наибольшая температура|Максимальная температура",
        "Найбільша температура|Максимальна температура",
        note="Наибольшая температура воздуха на участке.",
    )
    start: Mark | None = column(
        Position(is_chainage=True),
        "Начало|Начало участка|Начало профиля|Начальный",
        "Початок|Початок дільниці|Початковий",
        note="Километр и пикет начала профиля: 1245 км 3 пк. Пусто: места отсчитываются от начала профиля.",
    )
    count: str | None = column(
        _RISE_OR_FALL, *_COUNTING, note="Как меняются километры вдоль профиля. Пусто: возрастают."
    )
    power: str | None = column(
        Choice(
            {
                "dc": "постоянный|постоянный ток|постійний|постійний струм",
                "ac": "переменный|переменный ток|змінний|змінний струм",
                "none": "нет|не электрифицирован|автономная тяга|немає|автономна тяга",
            }
        ),
        "Род тока|Электрификация|Система тока",
        "Рід струму|Електрифікація",
        "electrification",
        note="Электровоз другого рода тока не рассчитывается. Пусто: не проверяется.",
    )
    regeneration: bool | None = column(
        Flag(), "Рекуперация", "Рекуперація", note="Принимает ли контактная сеть энергию. Пусто: нет."
    )
    wind_m_s: float | None = column(
        Number(METRES_A_SECOND, 0, 60),
        "Ветер|Скорость ветра",
        "Вітер|Швидкість вітру",
        "wind|wind speed",
        note="Встречный или боковой, до 12 м/с (таблица 2 ПТР).",
    )
    pressure_hpa: float | None = column(
        Number(HECTOPASCALS, 500, 1100, usual=(790, 1060)),
        "Давление|Атмосферное давление",
        "Тиск|Атмосферний тиск",
        note="Снижает мощность дизеля. Пусто: по высоте.",
    )
    altitude_m: float | None = column(
        Number(METRES, -500, 5000), "Высота над уровнем моря", "Висота над рівнем моря", note="Вместо давления."
    )
    winter_adhesion_loss: float | None = column(
        Number(FRACTION, 0, 1),
        "Снижение сцепления зимой",
        "Зниження зчеплення взимку",
        note="Доля, до 0,15. Действует в заданиях с сезоном «зима».",
    )


class ElementRow(Row):
    table = "profile"
    titles = "Профиль|Профили|Продольный профиль|Профиль пути|Профіль|Профілі|Поздовжній профіль|Профіль колії|profiles"
    is_required = True
    needs = (("length_m", "from_m", "to_m"), ("grade_permille", "elevation_m", "end_elevation_m"))
    section: str = SECTION
    length_m: float | None = column(
        Number(METRES, 0.01, size_limits.SECTION_M, usual=(0, 200_000)),
        "Длина|Длина элемента|Протяжённость|Протяжение",
        "Довжина|Довжина елемента|Довжина елементу|Протяжність",
        "element length|l|s",
        note="Длина элемента. Элементы идут подряд, в направлении «туда».",
        adds_up=True,
    )
    grade_permille: float | None = column(
        Number(PERMILLE, -100, 100, usual=(-60, 60), dash=0.0),
        "Уклон|Уклон элемента|Крутизна|Крутизна уклона|Крутизна элемента",
        "Ухил|Ухил елемента|Ухил елементу|Похил|Крутість|Крутість ухилу",
        "gradient|slope|i",
        note="Подъём в направлении «туда» с плюсом, спуск с минусом.",
    )
    curve_radius_m: float | None = column(
        _RADIUS, *_RADII, "radius|r", note="Без длины и угла: кривая на весь элемент."
    )
    curve_length_m: float | None = column(
        Number(METRES, 0, size_limits.SECTION_M, usual=(5, 200_000)),
        "Длина кривой|Кривая длина|Кривые длина|Sкр|Длина Sкр",
        "Довжина кривої|Крива довжина|Криві довжина",
        note="Не больше длины элемента.",
        adds_up=True,
    )
    curve_angle_deg: float | None = column(_ANGLE, *_ANGLES, "angle", note="Вместо радиуса и длины.", adds_up=True)
    station: str | None = column(Text(), *_STATION, note="Ось станции лежит в середине этого элемента.")
    from_m: Where | None = column(
        Position(),
        f"{FROM[0]}|Начало элемента|Место|Положение|Координата|Пикетаж|Километраж|Расстояние от начала",
        f"{FROM[1]}|Початок елемента|Місце|Положення|Пікетаж|Кілометраж|Відстань від початку",
        f"{FROM[2]}|position|chainage",
        note=f"Вместо длины или для её проверки. {PLACE_NOTE}",
    )
    to_m: Where | None = column(
        Position(), f"{TO[0]}|Конец элемента", f"{TO[1]}|Кінець елемента", TO[2], note=PLACE_NOTE, in_template=False
    )
    elevation_m: float | None = column(
        _ELEVATION,
        "Отметка|Отметка начала|Начальная отметка|Отметка головки рельса|Высота",
        "Відмітка|Позначка|Відмітка початку|Початкова відмітка|Висота",
        "start elevation|height|h",
        note="Вместо уклона: отметка начала элемента. Отметка конца профиля ставится в отдельной последней строке.",
    )
    end_elevation_m: float | None = column(
        _ELEVATION,
        "Отметка конца|Конечная отметка",
        "Відмітка кінця|Позначка кінця|Кінцева відмітка",
        note="Отметка конца элемента.",
        in_template=False,
    )


class StationRow(Row):
    table, titles, part = "stations", "Станции|Раздельные пункты|Станції|Роздільні пункти", "stations"
    section: str = SECTION
    station: str = column(
        Text(),
        f"{_STATION[0]}|Название|Наименование",
        f"{_STATION[1]}|Назва",
        f"{_STATION[2]}|name",
        note="Станции перечисляются по порядку.",
        default=REQUIRED,
    )
    position_m: Where | None = column(
        Position(),
        "Ось|Ось станции|Положение|Положение оси|Место|Координата|Пикетаж|Километраж|Расстояние от начала",
        "Вісь|Вісь станції|Положення|Місце|Пікетаж|Кілометраж|Відстань від початку",
        "axis|chainage",
        note=f"Пусто, если станция названа в профиле. {PLACE_NOTE}",
    )
    siding_m: float | None = column(_SIDING, *_SIDINGS, note="Пусто: как у участка.")
    entry_m: float | None = column(
        _TO_POINTS,
        "До входной стрелки|Входная стрелка|До входных стрелок",
        "До вхідної стрілки|Вхідна стрілка",
        note="От оси до стрелок со стороны начала участка.",
    )
    exit_m: float | None = column(
        _TO_POINTS,
        "До выходной стрелки|Выходная стрелка|До выходных стрелок",
        "До вихідної стрілки|Вихідна стрілка",
        note="От оси до стрелок со стороны конца участка.",
    )
    main_speed_kmh: float | None = column(
        SPEED,
        "Скорость по главному пути|Скорость главный путь|Главный путь",
        "Швидкість по головній колії|Швидкість головною колією|Головна колія",
        note="Действует между стрелками.",
    )
    side_speed_kmh: float | None = column(
        SPEED,
        "Скорость по боковому пути|Скорость боковой путь|Боковой путь",
        "Швидкість по боковій колії|Швидкість боковою колією|Бокова колія",
        note="Действует между стрелками для поезда, который останавливается.",
    )
    dwell_min: float | None = column(
        DWELL,
        "Стоянка|Время стоянки",
        "Стоянка|Час стоянки",
        note="Для поезда, который здесь останавливается, если в задании не указана своя.",
    )


class CurveRow(Row):
    table, titles, part = "curves", "Кривые|План|План линии|Криві|План лінії", "curves"
    section: str = SECTION
    from_m: Where = column(
        Position(),
        f"{FROM[0]}|Начало кривой",
        f"{FROM[1]}|Початок кривої",
        FROM[2],
        note=PLACE_NOTE,
        default=REQUIRED,
    )
    length_m: float | None = column(
        Number(METRES, 0.01, size_limits.SECTION_M, usual=(5, 200_000)),
        "Длина|Длина кривой",
        "Довжина|Довжина кривої",
        "curve length",
        note="Откладывается в направлении «туда».",
        adds_up=True,
    )
    radius_m: float | None = column(_RADIUS, *_RADII, "curve radius|r", note="Нужны радиус и длина либо угол.")
    angle_deg: float | None = column(_ANGLE, *_ANGLES, "curve angle", note="Вместо радиуса и длины.", adds_up=True)
    to_m: Where | None = column(
        Position(), f"{TO[0]}|Конец кривой", f"{TO[1]}|Кінець кривої", TO[2], note=f"Вместо длины. {PLACE_NOTE}"
    )
    cant_mm: float | None = column(
        Number(MILLIMETRES, 0, 300, usual=(5, 160)),
        "Возвышение|Возвышение наружного рельса",
        "Підвищення|Підвищення зовнішньої рейки",
        note="С ним сопротивление кривой зависит от скорости (формула 46 ПТР).",
    )


class LimitRow(Row):
    table, part = "limits", "limits"
    titles = "Ограничения|Ограничения скорости|Предупреждения|Обмеження|Обмеження швидкості|Попередження|speed limits"
    section: str = SECTION
    from_m: Where = START
    to_m: Where = END
    speed_kmh: float = column(SPEED, *SPEEDS, note="Где ограничений несколько, действует меньшее.", default=REQUIRED)
    direction: str | None = DIRECTION
    variant: str | None = column(
        Text(),
        "Вариант",
        "Варіант",
        note="Предупреждения с одним названием образуют вариант расчёта. Пусто: действует всегда.",
    )


class ChainageRow(Row):
    table, titles = "chainage", "Километраж|Пикетаж|Неправильные километры|Кілометраж|Пікетаж|Неправильні кілометри"
    section: str = SECTION
    mark: Mark = column(
        Position(is_chainage=True),
        "Километр|Новый отсчёт|Стало",
        "Кілометр|Новий відлік",
        "km|kilometre|after",
        note="Километр и пикет, с которых идёт новый отсчёт, либо номер неправильного километра.",
        default=REQUIRED,
    )
    position_m: Where | None = column(
        Position(),
        "Место перелома|Место|Прежний отсчёт|Было",
        "Місце перелому|Місце|Попередній відлік|Було",
        "before",
        note=f"Где меняется отсчёт, по прежнему отсчёту. {PLACE_NOTE} Пусто для неправильного километра.",
    )
    count: str | None = column(_RISE_OR_FALL, *_COUNTING, note="Как меняются километры дальше. Пусто: как прежде.")
    length_m: float | None = column(
        Number(METRES, 10, 5000),
        "Длина километра|Длина",
        "Довжина кілометра|Довжина",
        "kilometre length",
        note="Действительная длина неправильного километра.",
    )
