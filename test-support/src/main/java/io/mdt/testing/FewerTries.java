package io.mdt.testing;

import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/** Divides the tries of every jqwik property by {@code -Dtries.divisor}, for PIT, which runs each once per mutant. */
public final class FewerTries implements AroundPropertyHook {
    private static final int DIVISOR = Integer.getInteger("tries.divisor", 1);

    /** For jqwik, which finds it as a service. */
    public FewerTries() {}

    @Override
    public PropertyExecutionResult aroundProperty(PropertyLifecycleContext context, PropertyExecutor property)
            throws Throwable {
        context.attributes().tries().ifPresent(tries -> context.attributes().setTries(Math.max(1, tries / DIVISOR)));
        return property.execute();
    }

    @Override
    public PropagationMode propagateTo() {
        return PropagationMode.ALL_DESCENDANTS;
    }
}
