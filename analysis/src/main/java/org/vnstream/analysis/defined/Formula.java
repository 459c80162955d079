package org.vnstream.analysis.defined;

import java.util.ArrayList;
import java.util.List;
import org.vnstream.schemas.expression.Operation;

/**
 * A result as a function of correlators. A {@link Narrow} holds no other, and outside of one a {@link Polynomial} is a
 * constant.
 */
sealed interface Formula permits Formula.Call, Formula.Narrow, Polynomial {
    /** An operator or a function of the language, and its operands. */
    record Call(Operation operation, List<Formula> operands) implements Formula {}

    /** What is worked out in each narrow bin, and then merged. */
    record Narrow(Formula inner) implements Formula {}

    /** This formula and all that it is made of. */
    default List<Formula> parts() {
        List<Formula> parts = new ArrayList<>(List.of(this));
        for (int i = 0; i < parts.size(); i++) {
            if (parts.get(i) instanceof Call call) {
                parts.addAll(call.operands);
            } else if (parts.get(i) instanceof Narrow narrow) {
                parts.add(narrow.inner);
            }
        }
        return parts;
    }

    /** Those of its {@link #parts} that are of one kind, each once. */
    default <T extends Formula> List<T> partsOf(Class<T> kind) {
        return parts().stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .distinct()
                .toList();
    }
}
