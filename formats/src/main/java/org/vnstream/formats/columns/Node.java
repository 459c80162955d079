package org.vnstream.formats.columns;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.vnstream.schemas.expression.Operation;

/** A step in working out a column, which it does for a whole event at once. It throws an ArithmeticException. */
abstract class Node {
    /** Whether it has a value for each particle, and not one for the event. */
    final boolean perParticle;

    final Values result = new Values();

    /** The file's column that gives it its length. */
    String origin = "";

    Node(boolean perParticle) {
        this.perParticle = perParticle;
    }

    final Node from(String column) {
        origin = column;
        return this;
    }

    /** The values, which are good until the next event. */
    abstract Values of(Frame frame);

    /** A single number. */
    static Node single(ToDoubleFunction<Frame> value) {
        return new Node(false) {
            @Override
            Values of(Frame frame) {
                result.reset(1)[0] = value.applyAsDouble(frame);
                return result;
            }
        };
    }

    /** A column of the file as it is. */
    static Node slot(int slot, boolean perParticle) {
        return new Node(perParticle) {
            @Override
            Values of(Frame frame) {
                return frame.values(slot);
            }
        };
    }

    /** 0, 1, 2 and so on, for each value of another. */
    static Node places(Node other) {
        return new Node(true) {
            @Override
            Values of(Frame frame) {
                int length = other.of(frame).size();
                double[] out = result.reset(length);
                for (int i = 0; i < length; i++) {
                    out[i] = i;
                }
                return result;
            }
        }.from(other.origin);
    }

    /** Fails unless this has as many values as another. */
    final void requireLength(int length, Node other, int ofOther) {
        if (length != ofOther) {
            throw new ArithmeticException(
                    "lists of " + ofOther + " and of " + length + " values, in " + other.origin + " and in " + origin
                            + ", are taken for the same particles. Choose columns that belong together with --column");
        }
    }

    /** Works out its operands, of which single numbers go with every particle. */
    abstract static class Combining extends Node {
        private final List<Node> operands;
        final double[][] arrays;

        /** All bits for a list and none for a single number, to mask an index with. */
        final int[] masks;

        Combining(List<Node> operands, boolean perParticle) {
            super(perParticle || operands.stream().anyMatch(operand -> operand.perParticle));
            this.operands = operands;
            operands.stream()
                    .filter(operand -> operand.perParticle)
                    .findFirst()
                    .ifPresent(first -> origin = first.origin);
            arrays = new double[operands.size()][];
            masks = operands.stream()
                    .mapToInt(operand -> operand.perParticle ? -1 : 0)
                    .toArray();
        }

        /** Fills the arrays and returns the length of the result. {@code known} is that length, or -1. */
        final int prepare(Frame frame, int known) {
            int length = known;
            for (int k = 0; k < arrays.length; k++) {
                Values values = operands.get(k).of(frame);
                arrays[k] = values.array();
                if (masks[k] != 0) {
                    operands.get(k).requireLength(values.size(), this, length < 0 ? values.size() : length);
                    length = values.size();
                }
            }
            return length < 0 ? 1 : length;
        }
    }

    /** An operator or function of the expressions. */
    static Node call(Operation operation, List<Node> operands) {
        int second = Math.min(1, operands.size() - 1);
        int third = operands.size() - 1;
        return new Combining(operands, false) {
            @Override
            Values of(Frame frame) {
                int length = prepare(frame, -1);
                double[] out = result.reset(length);
                double[] a = arrays[0];
                double[] b = arrays[second];
                double[] c = arrays[third];
                int maskA = masks[0];
                int maskB = masks[second];
                int maskC = masks[third];
                for (int i = 0; i < length; i++) {
                    out[i] = operation.apply(a[i & maskA], b[i & maskB], c[i & maskC]);
                }
                return result;
            }
        };
    }

    /** A function of two values that expressions do not have. */
    static Node derived(DoubleBinaryOperator function, Node first, Node second) {
        return new Combining(List.of(first, second), false) {
            @Override
            Values of(Frame frame) {
                int length = prepare(frame, -1);
                double[] out = result.reset(length);
                for (int i = 0; i < length; i++) {
                    out[i] = function.applyAsDouble(arrays[0][i & masks[0]], arrays[1][i & masks[1]]);
                }
                return result;
            }
        };
    }

    /**
     * Elements of an array, which are NaN where an index is out of range.
     *
     * @param dimensions those of the array. With one index fewer, the first runs over the particles
     */
    static Node element(int slot, List<Integer> dimensions, List<Node> indices) {
        int free = dimensions.size() - indices.size();
        int[] sizes = dimensions.stream().mapToInt(size -> size).toArray();
        int width = Arrays.stream(sizes).skip(1).reduce(1, (a, b) -> a * b);
        return new Combining(indices, free > 0) {
            @Override
            Values of(Frame frame) {
                Values array = frame.values(slot);
                sizes[0] = array.size() / width;
                int length = prepare(frame, free > 0 ? sizes[0] : -1);
                double[] out = result.reset(length);
                for (int i = 0; i < length; i++) {
                    int at = free > 0 ? i : 0;
                    for (int k = 0; k < arrays.length && at >= 0; k++) {
                        double index = arrays[k][i & masks[k]];
                        at = index >= 0 && index < sizes[free + k] ? at * sizes[free + k] + (int) index : -1;
                    }
                    out[i] = at < 0 ? Double.NaN : array.array()[at];
                }
                return result;
            }
        };
    }

    /** One that is worked out once in an event, however often it is named. */
    static final class Shared extends Node {
        private final Node node;
        private @Nullable Values known;

        Shared(Node node) {
            super(node.perParticle);
            this.node = node;
            origin = node.origin;
        }

        void forget() {
            known = null;
        }

        @Override
        Values of(Frame frame) {
            if (known == null) {
                known = node.of(frame);
            }
            return known;
        }
    }
}
