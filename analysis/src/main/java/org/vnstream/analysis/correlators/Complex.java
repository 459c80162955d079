package org.vnstream.analysis.correlators;

/** A flow vector, or a sum of products of them. */
public record Complex(double re, double im) {
    public static final Complex ZERO = new Complex(0, 0);

    public static Complex at(double[] parts, int first) {
        return new Complex(parts[first], parts[first + 1]);
    }

    public Complex plus(double factor, Complex other) {
        return new Complex(re + factor * other.re, im + factor * other.im);
    }

    public Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    public Complex conjugate() {
        return new Complex(re, -im);
    }

    /** Re(this · other*). */
    public double dot(Complex other) {
        return re * other.re + im * other.im;
    }

    /** The cosine of the angle between the two. It is 0, the mean over all angles, if one has no direction. */
    public double cosineTo(Complex other) {
        double lengths = Math.sqrt(dot(this) * other.dot(other));
        return lengths > 0 ? dot(other) / lengths : 0;
    }
}
