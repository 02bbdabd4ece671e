package dev.rondo.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Model;
import dev.rondo.States;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The order of a table's phases. Lists of labels are parted by bars. */
class PhaseOrderTest {
    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    private ModelReader table(String text) throws IOException {
        return ModelReader.of(Files.writeString(
                        folder.resolve("model.csv"), "phase,state,action,next_state,probability,reward\n" + text))
                .onNote(notes::add);
    }

    private ModelReader loops(List<String> phases) throws IOException {
        return table(
                phases.stream().map(phase -> '"' + phase + "\",s,a,s,1,0\n").collect(Collectors.joining()));
    }

    private static List<String> labels(String list) {
        return List.of(list.split("\\|"));
    }

    private static List<String> order(ModelReader reader) throws IOException {
        Model model = reader.read();
        return IntStream.range(0, model.phases()).mapToObj(model::phaseLabel).toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Week 1|Week 2|Week 10",
                "KW8|KW9|KW10",
                "week-1|week-2|week-3",
                "1st|2nd|10th",
                "t-1|t0|t+1",
                "0.25|0.5|0.75",
                "1.8|1.9|1.10|2.1",
                "t=0.25|t=0.5|t=1.0",
                "2025-12-31|2026-01-02|2026-01-10",
                "31.12.2025|02.01.2026|01.02.2026",
                "12/31/2025|1/2/2026|2/1/2026",
                "30/12/25|02/01/26|01/02/26",
                "28.12.|29.12.|30.12.",
                "2026-01-05T23:00|2026-01-06T07:30|2026-01-06T13:00",
                "30 Dec 2025|2 Jan 2026|1 Feb 2026",
                "Dec 30, 2025|Jan 2, 2026|Feb 1, 2026",
                "Nov 2025|Feb 2026|Apr 2026",
                "Q4 2025|Q1 2026|Q2 2026",
                "11/2025|02/2026|03/2026",
                "2025-W52|2026-W1|2026-W10",
                "8:00|9:30|13:00",
                "12 am|9 am|12 pm|1 pm",
                "8:00-9:00|9:00-10:00|10:00-11:00",
                "8h30|9h00|14h15",
                "Mon 9:00|Mon 14:00|Tue 8:00|Fri 8:00",
                "Mon am|Mon pm|Tue am|Fri pm",
                "Week 1 Mon|Week 1 Fri|Week 2 Mon|Week 2 Fri",
                "Day 1 Week 1|Day 2 Week 1|Day 1 Week 2|Day 2 Week 2",
                "Mon morning|Mon evening|Fri morning|Fri evening",
                "Montag|Dienstag|Mittwoch|Donnerstag",
                "Mo|Di|Mi|Do|Fr",
                "lundi|mardi|mercredi|jeudi",
                "lunes|martes|miércoles|jueves",
                "segunda-feira|terça-feira|sábado|domingo",
                "janv.|févr.|avril|août",
                "Januar|März|Mai|Dezember",
                "январь|февраль|апрель",
                "styczeń|luty|marzec",
                "星期一|星期二|星期三|星期四",
                "1月|2月|10月",
                "Jan-Mar|Apr-Jun|Jul-Sep|Oct-Dec",
                "Mon-Thu|Fri|Sat-Sun",
                "26012026|02022026|16022026",
                "20251231|20260102|20260110",
                "spring|summer|autumn|winter"
            })
    void labelsInOrderAreKeptAndOnesSortedAsTextAreRestoredOrRefused(String list) throws IOException {
        List<String> meant = labels(list);
        assertEquals(meant, order(loops(meant)));
        assertFalse(notes.toString().contains("not their order in the file"), notes.toString());
        ModelReader sorted = loops(meant.stream().sorted().toList());
        try {
            List<String> read = new ArrayList<>(order(sorted));
            Collections.rotate(read, -read.indexOf(meant.get(0)));
            assertEquals(meant, read);
        } catch (FormatException open) {
            assertTrue(open.getMessage().contains("or else"), open.getMessage());
        }
        assertEquals(meant, order(sorted.phaseOrder(ModelReader.PhaseOrder.LABELS)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "Week 1|Week 10|Week 2 # Week 1|Week 2|Week 10",
                "10:00|11:00|8:00|9:00 # 8:00|9:00|10:00|11:00",
                "Apr 2026|Feb 2026|Nov 2025 # Nov 2025|Feb 2026|Apr 2026",
                "Q1 2025|Q1 2026|Q2 2025 # Q1 2025|Q2 2025|Q1 2026",
                "Dienstag|Donnerstag|Mittwoch|Montag # Montag|Dienstag|Mittwoch|Donnerstag",
                "2026-01-06|2026-01-05 # 2026-01-05|2026-01-06",
                "Q1 25|Q1 26|Q3 25|Q3 26 # Q1 25|Q3 25|Q1 26|Q3 26",
                "Q1 FY25|Q1 FY26|Q3 FY25 # Q1 FY25|Q3 FY25|Q1 FY26",
                "7 Jan|6 Jan|5 Jan # 5 Jan|6 Jan|7 Jan",
                "Day 3|Day 1|Day 5|Day 2|Day 4 # Day 1|Day 2|Day 3|Day 4|Day 5",
                "3|2|1 # 1|2|3",
                "0.5|1.5|0.7 # 0.5|0.7|1.5",
                "Sun|Mon|Tue # Mon|Tue|Sun"
            })
    void anOrderThatIsAnAccidentIsChangedWithANote(String filed, String meant) throws IOException {
        assertEquals(labels(meant), order(loops(labels(filed))));
        assertTrue(notes.toString().contains("not their order in the file"), notes.toString());
        assertEquals(labels(filed), order(loops(labels(filed)).phaseOrder(ModelReader.PhaseOrder.ROWS)));
    }

    @Test
    void shuffledRowsWithLabelsThatSayNothingAreRefusedButARowAddedLateIsNot() throws IOException {
        String first = "sow,a,x,a,1,0\ngrow,a,x,a,1,0\nreap,a,x,a,1,0\n";
        Fixtures.assertRefused(
                table(first + "reap,b,x,a,1,0\nsow,b,x,a,1,0\n")::read, "different orders", "phaseOrder() rows");
        assertEquals(labels("sow|grow|reap"), order(table(first + "sow,a,y,a,1,0\n")));
        Fixtures.assertRefused(table(first).phaseOrder(ModelReader.PhaseOrder.LABELS)::read, "say nothing");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Nov-25|Dec-25|Jan-26|Nov-26",
                "01/26|07/26|01/27|07/27",
                "01.26|07.26|01.27|07.27",
                "3Q25|4Q25|1Q26"
            })
    void yearsOfTwoDigitsAreKeptInOrderAndNeverTakenForDaysInSilence(String list) throws IOException {
        List<String> meant = labels(list);
        assertEquals(meant, order(loops(meant)));
        Fixtures.assertRefused(loops(meant.stream().sorted().toList())::read, "or else", "phases()");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "05.01|12.01|19.01|02.02",
                "22:00|23:00|0:00|1:00",
                "Sonntag|Montag|Dienstag",
                "Week 51|Week 52|Week 1",
                "Nov-25|Dec-25|Jan-26",
                "high|low|mid|peak",
                "wet|dry",
                "Year 1 Sep|Year 1 Jan|Year 2 Sep",
                "Week 1 Sun|Week 1 Wed|Week 1 Sat|Week 2 Sun",
                "Fall|Spring|Summer",
                "2026-01-05 morning|2026-01-05 evening|2026-01-06 morning",
                "2026-01-05 peak|2026-01-05 base|2026-01-06 peak",
                "2026-11-01 01:00-04:00|2026-11-01 01:00-05:00",
                "2026-10-25T02:00+02:00|2026-10-25T02:30+02:00|2026-10-25T02:00+01:00",
                "9:00|12:00|1:00|3:00",
                "Heat 2|Cool 1|Heat 1|Rest 5",
                "1 day|1 week|2 weeks|1 month",
                "Q1|Q1*|Q2",
                "2024/25 Sep|2024/25 Feb|2025/26 Sep|2025/26 Feb",
                "Day −3|Day −2|Day −1",
                "Q3 FY26|Q4 FY26|Q1 FY27",
                "Week 2|Week 1",
                "Dec 31|Jan 1",
                "night|morning|afternoon",
                "1-1|1-2|2-1",
                "1,0|1,5|2",
                "t-3|t-2|t-1",
                "01/05/2026|02/05/2026|01/06/2026"
            })
    void anOrderThatTheLabelsAllowIsKept(String list) throws IOException {
        assertEquals(labels(list), order(loops(labels(list))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "02.02|05.01|09.02|12.01",
                "1.1|2.1|1.2|2.2",
                "Week 3|Week 2|Week 1",
                "4 weeks to go|3 weeks to go|2 weeks to go",
                "Gate 4|Gate 12|Gate 2|Gate 7|Gate 3",
                "Y1 Fall|Y1 Spring|Y2 Fall|Y2 Spring",
                "1/8 final|1/4 final|1/2 final",
                "12 weeks to go|16 weeks to go|4 weeks to go|8 weeks to go",
                "14:00|18:00|22:00|2:00",
                "10:00|14:00|18:00|22:00|2:00|6:00",
                "Week 1|Week 10|Week 2|final",
                "01/02/2026|01/03/2026|02/01/2026"
            })
    void twoReadingsAreRefusedUntilTheOrderIsGiven(String list) throws IOException {
        ModelReader reader = loops(labels(list));
        Fixtures.assertRefused(reader::read, "may run", " or else ", "phases()");
        List<String> given = new ArrayList<>(labels(list));
        Collections.swap(given, 0, 1);
        assertEquals(given, order(reader.phases(given)));
        Fixtures.assertRefused(reader.phases(given.subList(0, 2))::read, "each phase once");
    }

    @Test
    void theTransitionsSettleWhatTheLabelsLeaveOpen() throws IOException {
        assertEquals(
                labels("05.01|12.01|02.02|09.02"),
                order(table("02.02,c,go,d,1,0\n05.01,a,go,b,1,0\n09.02,d,go,a,1,0\n12.01,b,go,c,1,0\n")));
        assertEquals(labels("grow|reap|sow"), order(table("grow,b,go,c,1,0\nsow,a,go,b,1,0\nreap,c,go,a,1,0\n")));
        assertEquals(
                labels("sow|grow|reap|sell"),
                order(table("grow,b,go,c,1,0\nsell,d,go,end,1,0\nreap,c,go,d,1,0\nsow,a,go,b,1,0\n")
                        .allowEnds()));
    }

    @Test
    void twoSpellingsOfAPhaseAreOneUnlessBothHaveTheSameChoices() throws IOException {
        assertEquals(labels("Mon|Tue"), order(table("Mon,s,a,s,1,0\nTue,s,a,s,1,0\nMonday,s,b,s,1,0\n")));
        assertEquals(labels("1|2"), order(table("1,s,a,s,1,0\n2,s,a,s,1,0\n01,s,b,s,1,0\n")));
        ModelReader both = loops(labels("Mon|Tue|Monday"));
        Fixtures.assertRefused(both::read, "line 4", "'Monday'", "'Mon'");
        assertEquals(labels("Mon|Tue|Monday"), order(both.phases(labels("Mon|Tue|Monday"))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Week 10|Week 2|Week 1",
                "Dienstag|Freitag|Montag",
                "05.01|12.01|02.02",
                "2026-01-03|2026-01-02|2026-01-01",
                "1|1.0|2",
                "Mon|Monday|Tue"
            })
    void aWrittenTableReadsBackInItsOwnOrder(String list) throws IOException {
        Model.Builder builder = Model.builder();
        labels(list)
                .forEach(phase -> builder.phase(
                        phase,
                        States.named(labels("a|A|1|1.0")),
                        (state, choices) -> choices.action(state).to(0, 1)));
        Model model = builder.build();
        for (String name : List.of("m.csv", "m.xlsx", "m.npz")) {
            ModelWriter.write(model, folder.resolve(name));
            assertEquals(
                    Fixtures.contents(model),
                    Fixtures.contents(ModelReader.of(folder.resolve(name)).read()),
                    name);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "Week 3|Week 2|Week 1, Week 3|Week 2|Week 1",
        "Mittwoch|Freitag|Montag|Dienstag|Samstag, Mittwoch|Freitag|Montag|Dienstag|Samstag",
        "120 days|30 days|7 days, 120 days|30 days|7 days",
        "2026-01-03|2026-01-02|2026-01-01, 2026-01-03|2026-01-02|2026-01-01"
    })
    void aTableInTheFirstReleasesFormKeepsItsOrder(String filed, String meant) throws IOException {
        assertEquals(
                labels(meant),
                order(table(labels(filed).stream()
                        .map(phase -> phase + ",s,a,s,1.0,0.0\n")
                        .collect(Collectors.joining()))));
        assertTrue(notes.toString().contains("phases"), notes.toString());
    }

    @Test
    void oneInThatFormThatWasPlainlySortedHasTwoReadings() throws IOException {
        Fixtures.assertRefused(
                table("Week 1,s,a,s,1.0,0.0\nWeek 10,s,a,s,1.0,0.0\nWeek 2,s,a,s,1.0,0.0\n")::read,
                "or else",
                "phaseOrder()");
    }
}
