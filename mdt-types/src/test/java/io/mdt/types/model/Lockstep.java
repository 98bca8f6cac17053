package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;

/** Makes an object and its rivals act as one. They share no interface, so a call finds their methods by name. */
final class Lockstep {
    private Lockstep() {}

    /** Returns a {@code type} that makes each call on all of them, and fails if a rival answers differently. */
    static <T> T of(Class<T> type, Object subject, List<?> rivals) {
        InvocationHandler callAll = (proxy, method, arguments) -> {
            Object result = call(subject, method, arguments);
            for (Object rival : rivals) {
                assertThat(result).as("%s against a rival", method.getName()).isEqualTo(call(rival, method, arguments));
            }
            return result;
        };
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, callAll));
    }

    private static Object call(Object target, Method method, Object[] arguments) throws Throwable {
        Method namesake = target.getClass().getMethod(method.getName(), method.getParameterTypes());
        namesake.setAccessible(true);
        try {
            return namesake.invoke(target, arguments);
        } catch (InvocationTargetException wrapper) {
            throw wrapper.getCause();
        }
    }
}
