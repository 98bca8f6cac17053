package io.mdt.jmh.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;

/** Keeps JMH's JSON of all results so far in a file, so that an interrupted run loses only the trials under way. */
public final class Recorder {
    private final Path file;
    private final List<RunResult> results = new ArrayList<>();

    public Recorder(Path file) {
        this.file = file;
    }

    /** Adds a result. The file is replaced in one step, so it is never half written. */
    public void add(RunResult result) throws IOException {
        results.add(result);
        Path draft = file.resolveSibling(file.getFileName() + ".tmp");
        ResultFormatFactory.getInstance(ResultFormatType.JSON, draft.toString()).writeOut(results);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
