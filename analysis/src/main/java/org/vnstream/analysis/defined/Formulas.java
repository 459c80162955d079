package org.vnstream.analysis.defined;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.correlators.Correlator;
import org.vnstream.analysis.correlators.Definition;
import org.vnstream.analysis.results.Roots;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.schemas.expression.Expression;
import org.vnstream.schemas.expression.Operation;

/** Turns the names and texts of a run's correlators and results into {@link Formula}s. */
final class Formulas {
    /** The most correlators in a product that is taken over distinct events. */
    private static final int MOST_DEGREE = 4;

    private static final int MOST_CORRELATORS = 12;
    private static final int MOST_PARTS = 400;

    /** In JSON, these follow a result's name in the names of the fields beside it. */
    private static final List<String> ENDINGS = List.of("Error", "Absent", Roots.LIMIT);

    /** The correlators, and then the results. */
    final Map<String, Formula> byName = new LinkedHashMap<>();

    private final List<Correlator> correlators;
    private final Map<String, Expression> results = new HashMap<>();

    /** How many names, numbers and operators the result in hand has had so far. */
    private int parts;

    private final Set<Integer> used = new HashSet<>();

    /** Throws a {@link VnstreamException} that names the definition and the cause, if one is invalid. */
    Formulas(List<Correlator> correlators, List<Definition> definitions) {
        this.correlators = correlators;
        for (int i = 0; i < correlators.size(); i++) {
            add(correlators.get(i).name(), new Formula.Narrow(Polynomial.of(i)));
        }
        for (Definition definition : definitions) {
            Formula formula;
            try {
                Expression expression = Expression.formula(definition.text(), byName.keySet());
                parts = 0;
                used.clear();
                formula = convert(expression, false);
                results.put(definition.name(), expression);
            } catch (VnstreamException | ArithmeticException e) {
                throw definition.fault(String.valueOf(e.getMessage()));
            }
            add(definition.name(), formula);
        }
    }

    private void add(String name, Formula formula) {
        for (String other : byName.keySet()) {
            if (other.equals(name)) {
                throw new VnstreamException("two correlators or results are named " + name);
            }
            if (ENDINGS.stream().anyMatch(end -> name.equals(other + end) || other.equals(name + end))) {
                throw new VnstreamException(other + " and " + name
                        + " cannot both be defined, since a result has fields that end in " + ENDINGS);
            }
        }
        byName.put(name, formula);
    }

    /** An earlier result stands for its text, so inside narrow() it is worked out in each bin too. */
    private Formula convert(Expression expression, boolean inNarrow) {
        if (++parts > MOST_PARTS) {
            throw new VnstreamException("with the earlier results written out, it has more than the limit of "
                    + MOST_PARTS + " names, numbers and operators");
        }
        if (expression instanceof Expression.Name name) {
            Expression earlier = results.get(name.name());
            return earlier != null ? convert(earlier, inNarrow) : narrow(correlator(name.name()), inNarrow);
        }
        if (!(expression instanceof Expression.Call call)) {
            return Polynomial.constant(((Expression.Constant) expression).value());
        }
        if (call.operation() == Operation.NARROW) {
            return narrow(convert(call.parts().get(0), true), inNarrow);
        }
        List<Formula> operands = new ArrayList<>();
        for (Expression part : call.parts()) {
            operands.add(convert(part, inNarrow));
        }
        Polynomial sum = operands.stream().allMatch(Polynomial.class::isInstance)
                ? multipliedOut(
                        call.operation(),
                        operands.stream().map(Polynomial.class::cast).toList())
                : null;
        return sum != null ? sum : new Formula.Call(call.operation(), operands);
    }

    private static Formula narrow(Formula inner, boolean inNarrow) {
        return inNarrow || (inner instanceof Polynomial sum && sum.degree() == 0) ? inner : new Formula.Narrow(inner);
    }

    private Polynomial correlator(String name) {
        int place = correlators.stream().map(Correlator::name).toList().indexOf(name);
        used.add(place);
        if (used.size() > MOST_CORRELATORS) {
            throw new VnstreamException("a result can be made of " + MOST_CORRELATORS + " correlators at most");
        }
        if (used.stream()
                        .map(one -> correlators.get(one).binning())
                        .filter(Objects::nonNull)
                        .distinct()
                        .count()
                > 1) {
            throw new VnstreamException(name + " has bins of another quantity than a correlator before it");
        }
        return Polynomial.of(place);
    }

    /** Null if the result is no polynomial. */
    private static @Nullable Polynomial multipliedOut(Operation operation, List<Polynomial> operands) {
        Polynomial first = operands.get(0);
        Polynomial last = operands.get(operands.size() - 1);
        if (operands.stream().allMatch(one -> one.degree() == 0)) {
            return finite(Evaluation.apply(
                    operation,
                    operands.stream().mapToDouble(Polynomial::constant).toArray()));
        }
        boolean byNumber = last.degree() == 0;
        return switch (operation) {
            case PLUS -> first.plus(1, last);
            case MINUS -> first.plus(-1, last);
            case NEGATE -> first.times(Polynomial.constant(-1));
            case TIMES -> product(first, last);
            case OVER -> byNumber ? first.times(finite(1 / last.constant())) : null;
            case POW ->
                byNumber && last.constant() >= 1 && last.constant() % 1 == 0 ? power(first, last.constant()) : null;
            default -> null;
        };
    }

    private static Polynomial finite(double value) {
        if (!Double.isFinite(value)) {
            throw new VnstreamException("some of its numbers come to " + value);
        }
        return Polynomial.constant(value);
    }

    private static Polynomial power(Polynomial base, double exponent) {
        Polynomial power = base;
        for (int done = 1; done < exponent; done++) {
            power = product(power, base);
        }
        return power;
    }

    private static Polynomial product(Polynomial left, Polynomial right) {
        if (left.degree() + right.degree() > MOST_DEGREE) {
            throw new VnstreamException("inside narrow(), a product can have " + MOST_DEGREE + " correlators at most");
        }
        return left.times(right);
    }
}
