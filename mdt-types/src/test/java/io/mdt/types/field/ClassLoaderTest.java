package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PCounter;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Worker;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.junit.jupiter.api.AutoClose;

/** A container can unload an application that used the library on one of the container's threads. */
class ClassLoaderTest {
    private static final URL CORE = locationOf(MergePolicy.class);
    private static final URL TYPES = locationOf(PCounter.class);
    private static final URL APPLICATION = locationOf(Application.class);
    private static final ClassLoader JDK = ClassLoader.getPlatformClassLoader();

    private final List<Deployment> deployments = new ArrayList<>();

    @AutoClose
    private final Worker containersThread = new Worker();

    @ForEachType
    void aLoaderThatHoldsTheLibraryIsCollected(DataType type) throws Exception {
        Await.collected(deployWithTheLibrary(type, false));
    }

    @ForEachType
    void aLoaderThatHoldsTheLibraryAndItsTimerIsCollected(DataType type) throws Exception {
        Await.collected(deployWithTheLibrary(type, true));
    }

    @ForEachType
    void aLoaderThatStartedTheTimerOfASharedLibraryIsCollectedWhileTheTimerRunsOn(DataType type) throws Exception {
        // The library is loaded anew too, so that no earlier test has started its timer.
        ClassLoader library = loader(JDK, CORE, TYPES);
        Set<Thread> otherTimers = timerThreads();
        deployments.add(deploy(loader(library, APPLICATION), type, true));
        Set<Thread> started = timerThreads();
        started.removeAll(otherTimers);
        deployments.add(deploy(loader(library, APPLICATION), type, true));

        Reference<ClassLoader> undeployed = deployments.remove(0).undeploy();

        Await.collected(undeployed);
        assertThat(started).singleElement().matches(Thread::isAlive);
    }

    private Reference<ClassLoader> deployWithTheLibrary(DataType type, boolean timed) throws Exception {
        Deployment deployment = deploy(loader(JDK, CORE, TYPES, APPLICATION), type, timed);
        assertThat(deployment.object().getClass().getClassLoader()).isSameAs(deployment.loader());
        return deployment.undeploy();
    }

    @SuppressWarnings("unchecked") // Only the JDK's types mean the same on both sides of the loader.
    private Deployment deploy(URLClassLoader loader, DataType type, boolean timed) throws ReflectiveOperationException {
        BiFunction<String, Boolean, Object> application = (BiFunction<String, Boolean, Object>)
                loader.loadClass(Application.class.getName()).getConstructor().newInstance();
        return new Deployment(loader, containersThread.call(() -> application.apply(type.name(), timed)));
    }

    private static Set<Thread> timerThreads() {
        Set<Thread> threads = new HashSet<>(Thread.getAllStackTraces().keySet());
        threads.removeIf(thread -> !thread.getName().equals("mdt-merge-timer"));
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
