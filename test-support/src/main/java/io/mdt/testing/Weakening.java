package io.mdt.testing;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * One fault in the real protocol, which a test must catch to prove that it can fail.
 *
 * <p>Each is an edit to one source file of {@code mdt-core}. {@link #install()} compiles an edited copy and defines
 * that class before the JVM has loaded the real one. So the library needs no switch, and all the rest of it is real.
 */
public enum Weakening {
    /** The reader merges the old epoch's state while an update may still be changing it. */
    READER_DOES_NOT_WAIT("FlippingView", "holder != FREE && seenEpoch != epoch", "Boolean.FALSE"),

    /** The reader merges each view whole, as if it had not flipped. It loses nothing, but sums different instants. */
    READER_MERGES_BOTH_PARITIES("FlippingGlobal", "FlippingView::mergeOldEpoch", "AbstractView::mergeAsForeigner"),

    /**
     * A thread checks that the guard is free and then stores its token. Two borrowers can both enter. And the store has
     * no fence, so even a private view's owner can read the epoch before a reader can see it in the guard.
     */
    ENTRY_WITHOUT_COMPARE_AND_SET(
            "GuardedObject",
            "if (!Guard.HOLDER.compareAndSet(guard, Guard.FREE, token)) {",
            "if (guard.holder == Guard.FREE) { Guard.HOLDER.setRelease(guard, token); } else {"),

    /** A thread leaves the guard just before its step, so neither a borrower nor a reader waits for the step. */
    EXIT_BEFORE_THE_STEP(
            "GuardedObject", "accepted = step.apply(", "guard.holder = Guard.FREE; accepted = step.apply(");

    private static final Path SOURCES = Path.of("mdt-core/src/main/java/io/mdt/core/internal");

    /** A class of the same package whose loading loads none of the edited ones. */
    private static final String NEIGHBOUR = "io.mdt.core.internal.Backoff";

    private final String className;
    private final String original;
    private final String replacement;

    Weakening(String className, String original, String replacement) {
        this.className = className;
        this.original = original;
        this.replacement = replacement;
    }

    /**
     * Weakens the library for the rest of this JVM's life.
     *
     * @throws IllegalStateException if the edit no longer fits the source
     * @throws LinkageError if the JVM has loaded the real class already
     */
    public void install() {
        try {
            byte[] weakened = compile(editedSource());
            MethodHandles.privateLookupIn(Class.forName(NEIGHBOUR), MethodHandles.lookup())
                    .defineClass(weakened);
        } catch (IOException | InterruptedException | ReflectiveOperationException failure) {
            throw new IllegalStateException(this + " could not be installed", failure);
        }
    }

    /** Returns the weakened source, or throws {@link IllegalStateException} if the edit no longer fits. */
    public String editedSource() throws IOException {
        String source = Files.readString(findSources().resolve(className + ".java"));
        int first = source.indexOf(original);
        if (first < 0 || first != source.lastIndexOf(original)) {
            throw new IllegalStateException(
                    "%s no longer applies: %s.java must contain \"%s\" once".formatted(this, className, original));
        }
        return source.replace(original, replacement);
    }

    /** The compiler has a process of its own, or the JIT would still be busy with it during the race. */
    private byte[] compile(String source) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("mdt-weakening");
        try {
            OwnJvm.run(List.of(
                    Path.of(System.getProperty("java.home"), "bin", "javac").toString(),
                    "-J-XX:TieredStopAtLevel=1",
                    "-J-XX:+UseSerialGC",
                    "-proc:none",
                    "-encoding",
                    "UTF-8",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Files.writeString(folder.resolve(className + ".java"), source)
                            .toString()));
            return Files.readAllBytes(folder.resolve(className + ".class"));
        } finally {
            Folders.delete(folder);
        }
    }

    /** Tests run in a module's folder, or below it. */
    private static Path findSources() throws IOException {
        for (Path folder = Path.of("").toAbsolutePath(); folder != null; folder = folder.getParent()) {
            if (Files.isDirectory(folder.resolve(SOURCES))) {
                return folder.resolve(SOURCES);
            }
        }
        throw new IOException("no folder above the working directory holds " + SOURCES);
    }
}
