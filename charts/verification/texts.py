"""The words of the report. None of them holds a result."""

from ...studies.text import Text
from ...studies.validation import Standing

TITLE = Text("Verification report", "Verifikationsbericht")

METHOD = Text("Purpose and method", "Zweck und Vorgehen")
PURPOSE = Text(
    "This report holds ringcrack {version} against figures from outside the project. The program "
    "wrote it, and computed every value under “Computed” in that run, with the models that its "
    "users run. This command writes it again:",
    "Dieser Bericht stellt ringcrack {version} Zahlen von außerhalb des Projekts gegenüber. Das "
    "Programm hat ihn erstellt und dabei jeden Wert der Spalte „Berechnet“ mit denselben "
    "Modellen ermittelt, die auch die Anwender nutzen. Dieser Befehl erstellt ihn erneut:",
)
PROCEDURE = (
    Text(
        "Nearly all published figures are themselves results of calculation. Agreement therefore "
        "shows that the program computes its source's model, not that the model describes real "
        "structures. No third party has examined this report.",
        "Fast alle veröffentlichten Zahlen sind selbst Rechenergebnisse. Eine Übereinstimmung "
        "zeigt daher, dass das Programm das Modell seiner Quelle rechnet, nicht aber, dass "
        "dieses Modell wirkliche Bauwerke beschreibt. Dieser Bericht wurde nicht von dritter "
        "Seite geprüft.",
    ),
    Text(
        "The deviation is the computed value over the reference, less one. A value holds if its "
        "deviation is within the tolerance; counts must match, and a bound (≤, ≥) must be kept. "
        "The tolerances are our own. They allow for printed digits and assumed inputs, and were "
        "set with the results known, so judge by the deviation.",
        "Die Abweichung ist der berechnete Wert, geteilt durch den Vergleichswert, minus eins. "
        "Ein Wert ist eingehalten, wenn die Abweichung innerhalb der Toleranz liegt; Anzahlen "
        "müssen übereinstimmen, Schranken (≤, ≥) eingehalten sein. Die Toleranzen sind selbst "
        "gewählt. Sie berücksichtigen gedruckte Stellen und angenommene Eingaben und wurden in "
        "Kenntnis der Ergebnisse festgelegt; maßgebend für die Beurteilung ist daher die "
        "Abweichung.",
    ),
)
MEANING_COLUMNS = (
    Text("Standing", "Einstufung"),
    Text("Meaning", "Bedeutung"),
)
MEANINGS = {
    Standing.INDEPENDENT: Text(
        "Published with its inputs, and independent of every constant that we inferred.",
        "Mit den Eingaben veröffentlicht und von allen rückgerechneten Kennwerten unabhängig.",
    ),
    Standing.ASSUMED: Text(
        "Published, but met only with an input or a meaning that the source does not state. A "
        "reading found by trial is a hypothesis about what the author did.",
        "Veröffentlicht, aber nur mit einer Eingabe oder Auslegung getroffen, die die Quelle "
        "nicht nennt. Eine durch Probieren gefundene Lesart ist eine Hypothese über das Vorgehen "
        "des Verfassers.",
    ),
    Standing.NOT_REPRODUCED: Text(
        "Published, and not met with these inputs. It never counts as holding.",
        "Veröffentlicht und mit diesen Eingaben nicht getroffen. Der Wert zählt nie als "
        "eingehalten.",
    ),
    Standing.CALIBRATION: Text(
        "The bond constants of plain and lightly ribbed bars were inferred from it. It guards "
        "against changes to the program, and is no evidence.",
        "Aus dem Fall wurden die Verbundkennwerte glatter und schwach gerippter Stäbe "
        "rückgerechnet. Er sichert gegen Änderungen am Programm und ist kein Beleg.",
    ),
    Standing.OTHER_PROGRAM: Text(
        "The recorded result of someone else's program for the same formulas. It checks their "
        "coding.",
        "Das festgehaltene Ergebnis eines fremden Programms für dieselben Formeln. Es prüft "
        "deren Umsetzung.",
    ),
    Standing.OWN_PROGRAM: Text(
        "The recorded result of a separate implementation within the project. It shares our "
        "reading of the source, so it is no outside check.",
        "Das festgehaltene Ergebnis einer getrennten Implementierung im Projekt. Sie teilt "
        "unsere Lesart der Quelle und ist daher keine äußere Prüfung.",
    ),
}
PUBLICATIONS = Text("Publications behind the models", "Veröffentlichungen zu den Modellen")
LITERATURE = (
    Text(
        "A. Harling: Maste und Türme aus hochfestem Beton. Dissertation, TU Dortmund, 2015.",
        "A. Harling: Maste und Türme aus hochfestem Beton. Dissertation, TU Dortmund, 2015.",
    ),
    Text(
        "Rissbreitennachweis bei Bohrpfählen. A note on the June 2010 draft of the Austrian "
        "guideline RVS 09.01.41.",
        "Rissbreitennachweis bei Bohrpfählen. Erläuterung zum Entwurf der RVS 09.01.41 vom Juni "
        "2010.",
    ),
    Text(
        "Bautechnisches Prüfamt Brandenburg: Tipp 15/11, on DIN EN 1992-1-1:2011 with its annex "
        "of 2013.",
        "Bautechnisches Prüfamt Brandenburg: Tipp 15/11, zu DIN EN 1992-1-1:2011 mit dem Anhang "
        "von 2013.",
    ),
    Text(
        "J. Lanzinger: Bewehrungsführung in Pfahlkopfplatten. Master's thesis, TU Graz.",
        "J. Lanzinger: Bewehrungsführung in Pfahlkopfplatten. Masterarbeit, TU Graz.",
    ),
)
SECOND_HAND = Text(
    "Only their text was at hand, without the figures. No design standard was opened: its "
    "formulas come through these publications and through open implementations.",
    "Es lag nur ihr Text vor, ohne die Bilder. Keine Norm wurde selbst eingesehen: Ihre Formeln "
    "stammen aus diesen Veröffentlichungen und aus offenen Implementierungen.",
)

SUMMARY = Text("Summary", "Zusammenfassung")
NONE_MISSES = Text(
    "Apart from those listed as not reproduced, all values hold. Section 4 says what has no "
    "outside check at all.",
    "Bis auf die als nicht reproduziert aufgeführten sind alle Werte eingehalten. Abschnitt 4 "
    "nennt, was ganz ohne äußere Prüfung ist.",
)
SOME_MISS = Text(
    "In this run, these cases miss their tolerance. Do not rely on this installation until the "
    "cause is known.",
    "In diesem Lauf verfehlen die folgenden Fälle ihre Toleranz. Diese Installation nicht "
    "verwenden, bis die Ursache geklärt ist.",
)
COUNT_COLUMNS = (
    Text("Standing", "Einstufung"),
    Text("Cases", "Fälle"),
    Text("Values", "Werte"),
    Text("Holding", "Eingehalten"),
)
NO_TOTAL = Text(
    "There is no total, since the rows differ in weight. A figure that is met only under a "
    "reading can stand in two rows: with that reading, and without it.",
    "Eine Summe fehlt, weil die Zeilen verschiedenes Gewicht haben. Eine nur unter einer Lesart "
    "getroffene Zahl kann in zwei Zeilen stehen: mit dieser Lesart und ohne sie.",
)
CASE = Text("Case {number}: {name} ({source})", "Fall {number}: {name} ({source})")

MODELS = Text("The models and their cases", "Die Modelle und ihre Fälle")
SOURCE = Text("Source:", "Quelle:")
SYMBOLS = Text("Symbols:", "Formelzeichen:")
DEFAULTS = Text("Unless a case says otherwise:", "Sofern ein Fall nichts anderes angibt:")
NO_CASE = Text(
    "This model has no reference case.", "Für dieses Modell gibt es keinen Vergleichsfall."
)
AGAINST_PUBLICATIONS = Text("Against published figures", "Vergleich mit veröffentlichten Zahlen")
AGAINST_PROGRAMS = Text(
    "Only against another implementation of the same formulas",
    "Nur Vergleich mit einer anderen Implementierung derselben Formeln",
)
INPUTS = Text("Inputs", "Eingaben")
ASSUMED = Text("Assumed", "Angenommen")
ALL_COMBINATIONS = Text("In all {points} combinations", "In allen {points} Kombinationen")
ONE_AT_A_TIME = Text(
    "Varied one at a time, at {points} points", "Einzeln variiert, an {points} Punkten"
)
STEP = Text("in steps of {step:g}", "in Schritten von {step:g}")
RATIO = Text("ratio", "Verhältnis")
DEVIATION = Text("{value:+.2f}\u00a0%", "{value:+.2f}\u00a0%")
QUANTITY = Text("Quantity", "Größe")
PUBLISHED = Text("Published", "Publiziert")
REFERENCE = Text("Reference", "Vergleich")
COLUMNS = (
    Text("Computed", "Berechnet"),
    Text("Deviation", "Abweich."),
    Text("Tolerance", "Toleranz"),
    Text("Standing", "Einstufung"),
)
MISSED = Text("MISSED", "VERFEHLT")
SHORT = {
    Standing.INDEPENDENT: Text("independent", "unabhängig"),
    Standing.ASSUMED: Text("assumed reading", "angen. Lesart"),
    Standing.NOT_REPRODUCED: Text("not reproduced", "nicht reproduziert"),
    Standing.CALIBRATION: Text("calibration", "Kalibrierung"),
    Standing.OTHER_PROGRAM: Text("other's program", "Fremdprogramm"),
    Standing.OWN_PROGRAM: Text("our own program", "eigener Code"),
}

UNCHECKED = Text("What has no outside check", "Was ohne äußere Prüfung ist")
BY_THE_CASES = Text("Models and outputs", "Modelle und Ergebnisgrößen")
HOW_DERIVED = Text(
    "This list follows from the cases above. An output is on it unless it meets a published "
    "value, independently or under an assumed reading, or the value of someone else's program. "
    "Calibration, our second implementation, bounds and ratios do not count. Each model stands "
    "alone here, even where it shares a formula with one that is checked.",
    "Diese Liste folgt aus den obigen Fällen. Eine Ergebnisgröße steht darin, sofern sie weder "
    "einen veröffentlichten Wert (unabhängig oder unter angenommener Lesart) noch den Wert eines "
    "fremden Programms trifft. Kalibrierung, die eigene Zweitimplementierung, Schranken und "
    "Verhältnisse zählen nicht. Jedes Modell steht hier für sich, auch wenn es eine Formel mit "
    "einem geprüften teilt.",
)
UNCHECKED_COLUMNS = (
    Text("Model", "Modell"),
    Text("Outputs without an outside check", "Ergebnisgrößen ohne äußere Prüfung"),
)
ALL_OUTPUTS = Text("{title}: all outputs", "{title}: alle Ergebnisgrößen")
WHOLE_MODELS = Text("Models with no checked output", "Modelle ohne jede geprüfte Ergebnisgröße")
SOME_OUTPUTS = Text(
    "The other outputs of models that have one", "Übrige Ergebnisgrößen der anderen Modelle"
)
BEYOND_THE_CASES = Text("Assumptions and rules of our own", "Annahmen und eigene Regeln")
STATED = (
    (
        Text("Real structures.", "Wirkliche Bauwerke."),
        Text(
            "No measured crack width checks any model. The one physical test, the Stuttgart "
            "ring, served for calibration.",
            "Kein Modell ist an gemessenen Rissbreiten geprüft. Der einzige Versuch, der "
            "Stuttgarter Ring, diente der Kalibrierung.",
        ),
    ),
    (
        Text("Bond.", "Verbund."),
        Text(
            "The constants for a related rib area under 0.056 are inferred, and interpolated by "
            "us. The crack widths for such bars, as in spun masts, rest on them; the steel "
            "stress at cracking does not.",
            "Die Kennwerte für bezogene Rippenflächen unter 0,056 sind rückgerechnet und selbst "
            "interpoliert. Die Rissbreiten für solche Stäbe, etwa in Schleuderbetonmasten, "
            "beruhen darauf, die Stahlspannung bei Rissbildung nicht.",
        ),
    ),
    (
        Text("Rings.", "Ringe."),
        Text(
            "The cap on the permanent moment, which decides most towers, the stress after the "
            "first crack, yielding steel in a history, and the findings of an assessment are our "
            "own rules.",
            "Die Begrenzung des ständigen Moments, die bei den meisten Türmen maßgebend ist, die "
            "Spannung nach dem Erstriss, der fließende Stahl im Belastungsverlauf und die "
            "Befunde einer Beurteilung sind eigene Regeln.",
        ),
    ),
    (
        Text("Design codes.", "Normen."),
        Text(
            "No formula was held against its standard. Unconfirmed are, in EN 1992-1-1:2023, the "
            "factor for the duration while cracks still form and the bound on the crack spacing "
            "of ties; in the German annex, the effect of an axial force on the effective "
            "height; and all rules for the minimum hoop steel.",
            "Keine Formel wurde mit ihrer Norm abgeglichen. Unbestätigt sind in EN 1992-1-1:2023 "
            "der Beiwert für die Lastdauer bei Einzelrissbildung und die Obergrenze des "
            "Rissabstands von Zuggliedern, im deutschen Anhang der Einfluss einer Normalkraft "
            "auf die Wirkungshöhe sowie alle Regeln zur Mindestringbewehrung.",
        ),
    ),
    (
        Text("Piles.", "Pfähle."),
        Text(
            "No published example checks a crack width. The extension to high compression, the "
            "width by EN 1992 and tension in a secant wall are our own readings.",
            "Kein veröffentlichtes Beispiel prüft eine Rissbreite. Die Erweiterung auf hohen "
            "Druck, die Rissbreite nach EN 1992 und Zug in der überschnittenen Wand sind eigene "
            "Lesarten.",
        ),
    ),
    (
        Text("Pile caps.", "Pfahlkopfplatten."),
        Text(
            "Only the tie on two piles has a published example. The truss of the abutment is our "
            "own reading of a source without numbers.",
            "Nur für das Zugband über zwei Pfählen gibt es ein veröffentlichtes Beispiel. Das "
            "Stabwerk des Widerlagers ist die eigene Lesart einer Quelle ohne Zahlen.",
        ),
    ),
    (
        Text("Analyses.", "Auswertungen."),
        Text(
            "Solves, sensitivities, probabilities and fitted rules have no case here. They are "
            "only as good as the model that they run on.",
            "Für Auflösungen nach einer Eingabe, Sensitivitäten, Wahrscheinlichkeiten und "
            "angepasste Regeln gibt es hier keinen Fall. Sie sind nur so gut wie das Modell, auf "
            "dem sie beruhen.",
        ),
    ),
)
