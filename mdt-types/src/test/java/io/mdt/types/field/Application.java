package io.mdt.types.field;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.Subject;
import java.time.Duration;
import java.util.function.BiFunction;

/** The code of an application in a container. {@link ClassLoaderTest} loads it anew for each deployment. */
public final class Application implements BiFunction<String, Duration, Object> {
    private static final InheritableThreadLocal<Object> CONTEXT = new InheritableThreadLocal<>();

    /** Returns an object of the named type, with an update pending in the calling thread's view. */
    @Override
    public Object apply(String typeName, Duration staleness) {
        Thread thread = Thread.currentThread();
        ClassLoader containersLoader = thread.getContextClassLoader();
        // A thread that the library starts meanwhile would inherit both of these, unless it takes care not to.
        thread.setContextClassLoader(Application.class.getClassLoader());
        CONTEXT.set(this);
        try {
            MergePolicy policy = staleness == null ? MergePolicy.manual() : MergePolicy.within(staleness);
            Subject subject = DataType.valueOf(typeName).create(policy);
            subject.operations().weakUpdate(0);
            subject.object().merge();
            subject.operations().weakUpdate(1);
            return subject.object();
        } finally {
            CONTEXT.remove();
            thread.setContextClassLoader(containersLoader);
        }
    }
}
