package io.mdt.testing;

import java.lang.reflect.Method;
import java.util.concurrent.ThreadFactory;

/** Virtual threads, by reflection, because everything is compiled for Java 17. */
public final class VirtualThreads {
    private static final int FIRST_JAVA = 21;

    private VirtualThreads() {}

    public static boolean exist() {
        return Runtime.version().feature() >= FIRST_JAVA;
    }

    public static ThreadFactory factory() {
        try {
            Method ofVirtual = Thread.class.getMethod("ofVirtual");
            return (ThreadFactory)
                    ofVirtual.getReturnType().getMethod("factory").invoke(ofVirtual.invoke(null));
        } catch (ReflectiveOperationException missing) {
            throw new UnsupportedOperationException("virtual threads need Java " + FIRST_JAVA, missing);
        }
    }
}
