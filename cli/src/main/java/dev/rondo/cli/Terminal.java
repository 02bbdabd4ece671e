package dev.rondo.cli;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Where results, notes and progress go. */
final class Terminal {
    private static final int BAD_INPUT = 2;
    private static final long QUIET_NANOS = 300_000_000;
    private static final long REDRAW_NANOS = 100_000_000;

    private final PrintWriter out;
    private final PrintWriter err;
    private final List<String> notes = new ArrayList<>();
    private boolean showsProgress;
    private long nextDraw = System.nanoTime() + QUIET_NANOS;
    private int drawn;

    Terminal(Writer out, Writer err, boolean showsProgress) {
        this.out = new PrintWriter(out);
        this.err = new PrintWriter(err);
        this.showsProgress = showsProgress;
    }

    /** Java cannot ask whether standard error is a terminal, so the launcher says. */
    @SuppressWarnings("SystemConsoleNull")
    static Terminal ofProcess() {
        String told = System.getProperty("rondo.terminal");
        return new Terminal(
                new OutputStreamWriter(System.out, StandardCharsets.UTF_8),
                new OutputStreamWriter(System.err, StandardCharsets.UTF_8),
                told == null ? System.console() != null : Boolean.parseBoolean(told));
    }

    PrintWriter out() {
        return out;
    }

    void forceProgress() {
        showsProgress = true;
        nextDraw = System.nanoTime();
    }

    synchronized void progress(Supplier<String> line) {
        if (showsProgress && System.nanoTime() - nextDraw >= 0) {
            nextDraw = System.nanoTime() + REDRAW_NANOS;
            draw(line.get());
        }
    }

    private synchronized void draw(String line) {
        if (drawn > 0 || !line.isEmpty()) {
            err.print("\r" + line + " ".repeat(Math.max(0, drawn - line.length())) + (line.isEmpty() ? "\r" : ""));
            err.flush();
        }
        drawn = line.length();
    }

    /** Keeps a note for the end, where it cannot stand between the user and an error. */
    void note(String text) {
        notes.add(text);
    }

    void println(String line) {
        draw("");
        out.print(printable(line) + "\n");
    }

    void complain(String message) {
        draw("");
        err.print("rondo: " + printable(message) + "\n");
    }

    int fail(String message) {
        notes.clear();
        complain(message);
        return BAD_INPUT;
    }

    void flush() {
        draw("");
        out.flush();
        notes.forEach(note -> err.print("note: " + printable(note) + "\n"));
        err.flush();
    }

    /** Labels come from files, and must not move the cursor or break a message into lines. */
    private static String printable(String text) {
        StringBuilder safe = new StringBuilder(text);
        for (int i = 0; i < safe.length(); i++) {
            if (Character.isISOControl(safe.charAt(i))) {
                safe.setCharAt(i, '?');
            }
        }
        return safe.toString();
    }
}
