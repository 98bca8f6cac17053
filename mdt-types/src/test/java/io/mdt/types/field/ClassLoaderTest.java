package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PCounter;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Memory;
import io.mdt.types.testing.Worker;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A container can unload an application that used the library on one of the container's threads. */
class ClassLoaderTest {
    private static final URL CORE = locationOf(MergePolicy.class);
    private static final URL TYPES = locationOf(PCounter.class);
    private static final URL APPLICATION = locationOf(Application.class);

    /** A first tick that never comes keeps the timer's threads alive, however idle the object is. */
    private static final Duration FAR_OFF = Duration.ofDays(1);

    private static final ClassLoader JDK = ClassLoader.getPlatformClassLoader();

    private final List<Deployment> deployments = new ArrayList<>();

    @AutoClose
    private final Worker containersThread = new Worker();

    @ForEachType
    void aLoaderThatHoldsTheLibraryIsCollected(DataType type) throws Exception {
        Await.collected(deployWithTheLibrary(type, null));
    }

    /** The types are deployed side by side, since each timer stays for a second after its last alarm. */
    @Test
    void aLoaderThatHoldsTheLibraryAndItsTimerIsCollected() throws Exception {
        List<Reference<ClassLoader>> loaders = new ArrayList<>();
        for (DataType type : DataType.values()) {
            loaders.add(deployWithTheLibrary(type, Duration.ofMillis(5)));
        }

        Memory.awaitCollected(loaders);
    }

    @ForEachType
    void aLoaderThatStartedTheTimerOfASharedLibraryIsCollectedWhileTheTimerRunsOn(DataType type) throws Exception {
        // The library is loaded anew too, so that no earlier test has started its timer.
        ClassLoader library = loader(JDK, CORE, TYPES);
        Set<Thread> otherTimers = timerThreads();
        deployments.add(deploy(loader(library, APPLICATION), type, FAR_OFF));
        Set<Thread> started = timerThreads();
        started.removeAll(otherTimers);
        deployments.add(deploy(loader(library, APPLICATION), type, FAR_OFF));

        Reference<ClassLoader> undeployed = deployments.remove(0).undeploy();

        Await.collected(undeployed);
        assertThat(started).hasSize(2).allMatch(Thread::isAlive);
    }

    private Reference<ClassLoader> deployWithTheLibrary(DataType type, Duration staleness) throws Exception {
        Deployment deployment = deploy(loader(JDK, CORE, TYPES, APPLICATION), type, staleness);
        assertThat(deployment.object().getClass().getClassLoader()).isSameAs(deployment.loader());
        return deployment.undeploy();
    }

    @SuppressWarnings("unchecked") // Only the JDK's types mean the same on both sides of the loader.
    private Deployment deploy(URLClassLoader loader, DataType type, Duration staleness)
            throws ReflectiveOperationException {
        BiFunction<String, Duration, Object> application = (BiFunction<String, Duration, Object>)
                loader.loadClass(Application.class.getName()).getConstructor().newInstance();
        return new Deployment(loader, containersThread.call(() -> application.apply(type.name(), staleness)));
    }

    private static Set<Thread> timerThreads() {
        Set<Thread> threads = new HashSet<>(Thread.getAllStackTraces().keySet());
        threads.removeIf(thread -> !thread.getName().startsWith("mdt-merge-timer"));
        return threads;
    }

    private static URLClassLoader loader(ClassLoader parent, URL... classPath) {
        return new URLClassLoader(classPath, parent);
    }

    private static URL locationOf(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation();
    }

    private record Deployment(URLClassLoader loader, Object object) {
        /** Leaves the loader open, or a timer's thread that has yet to load a class would log that it cannot. */
        Reference<ClassLoader> undeploy() {
            return new WeakReference<>(loader);
        }
    }
}
