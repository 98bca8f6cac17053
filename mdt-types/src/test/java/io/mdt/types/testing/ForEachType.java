package io.mdt.types.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.AnnotationBasedArgumentsProvider;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsSource;
import org.junit.jupiter.params.support.ParameterDeclarations;

/** Runs a test once for each {@link DataType}, which it takes as its parameter. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest(name = "{0}")
@ArgumentsSource(ForEachType.Provider.class)
public @interface ForEachType {
    /** Leaves out the types that lack one of these. */
    DataType.Feature[] with() default {};

    final class Provider extends AnnotationBasedArgumentsProvider<ForEachType> {
        @Override
        protected Stream<Arguments> provideArguments(
                ParameterDeclarations parameters, ExtensionContext context, ForEachType annotation) {
            return Stream.of(DataType.values())
                    .filter(type -> Stream.of(annotation.with()).allMatch(type::has))
                    .map(Arguments::of);
        }
    }
}
