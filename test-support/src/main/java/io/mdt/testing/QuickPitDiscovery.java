package io.mdt.testing;

import java.lang.reflect.Method;
import java.util.List;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.opentest4j.TestAbortedException;

/**
 * Skips the bodies of tests while one of PIT's JVMs merely lists them. PIT lists JUnit's tests by running them, and
 * does that again in each JVM that it starts: one for each mutated class, and one after each time-out. The run that
 * measures coverage, and the runs against mutants, are left alone.
 */
public final class QuickPitDiscovery implements InvocationInterceptor {
    private static final List<String> LISTING_FRAMES =
            List.of("org.pitest.mutationtest.execute.MutationTestMinion", "org.pitest.junit5.JUnit5TestUnitFinder");

    /** For JUnit, which finds it as a service. */
    public QuickPitDiscovery() {}

    @Override
    public void interceptBeforeEachMethod(
            Invocation<@Nullable Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        runUnlessListing(call);
    }

    @Override
    public void interceptTestMethod(
            Invocation<@Nullable Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        runUnlessListing(call);
    }

    @Override
    public void interceptTestTemplateMethod(
            Invocation<@Nullable Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        runUnlessListing(call);
    }

    @Override
    public void interceptDynamicTest(
            Invocation<@Nullable Void> call, DynamicTestInvocationContext method, ExtensionContext context)
            throws Throwable {
        runUnlessListing(call);
    }

    @Override
    public void interceptAfterEachMethod(
            Invocation<@Nullable Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        runUnlessListing(call);
    }

    private static void runUnlessListing(Invocation<@Nullable Void> call) throws Throwable {
        if (isListing()) {
            call.skip();
        } else {
            call.proceed();
        }
    }

    private static boolean isListing() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName).toList())
                .containsAll(LISTING_FRAMES);
    }

    /** Does the same for jqwik, which finds it as a service. */
    public static final class ForProperties implements AroundPropertyHook {
        @Override
        public PropertyExecutionResult aroundProperty(PropertyLifecycleContext context, PropertyExecutor property)
                throws Throwable {
            if (isListing()) {
                throw new TestAbortedException("PIT only lists this property");
            }
            return property.execute();
        }

        @Override
        public PropagationMode propagateTo() {
            return PropagationMode.ALL_DESCENDANTS;
        }
    }
}
