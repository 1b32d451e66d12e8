namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// A projective map between two pixel grids whose pixel centres are whole numbers.
/// A variable is named for the way it points, as in <c>sourceToCanvas</c>.
/// </summary>
internal readonly record struct Homography(
    double H11, double H12, double H13,
    double H21, double H22, double H23,
    double H31, double H32, double H33)
{
    public static Homography Identity => Translation(0, 0);

    public static Homography Translation(double x, double y) => new(1, 0, x, 0, 1, y, 0, 0, 1);

    /// <summary>To a grid with that many times the pixels along each axis, and the same top left corner.</summary>
    public static Homography Scaling(double x, double y) => new(x, 0, (x - 1) / 2, 0, y, (y - 1) / 2, 0, 0, 1);

    /// <summary>Turns by an angle in radians and zooms, about a centre.</summary>
    public static Homography Similarity(double angle, double zoom, double centreX, double centreY)
    {
        double cos = zoom * Math.Cos(angle), sin = zoom * Math.Sin(angle);
        return Translation(-centreX, -centreY).Then(new(cos, -sin, centreX, sin, cos, centreY, 0, 0, 1));
    }

    public static Homography FromRows(ReadOnlySpan<double> h) => new(h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7], h[8]);

    public double[] ToRows() => [H11, H12, H13, H21, H22, H23, H31, H32, H33];

    public (double X, double Y) Apply(double x, double y)
    {
        double w = (H31 * x) + (H32 * y) + H33;
        return (((H11 * x) + (H12 * y) + H13) / w, ((H21 * x) + (H22 * y) + H23) / w);
    }

    /// <summary>This map, followed by <paramref name="next"/>.</summary>
    public Homography Then(Homography next)
    {
        double[] a = next.ToRows(), b = ToRows(), product = new double[9];
        for (int i = 0; i < 9; i++)
        {
            int row = i - (i % 3), column = i % 3;
            product[i] = (a[row] * b[column]) + (a[row + 1] * b[column + 3]) + (a[row + 2] * b[column + 6]);
        }

        return Normalised(product);
    }

    public Homography Inverse() => Normalised(
    [
        (H22 * H33) - (H23 * H32), (H13 * H32) - (H12 * H33), (H12 * H23) - (H13 * H22),
        (H23 * H31) - (H21 * H33), (H11 * H33) - (H13 * H31), (H13 * H21) - (H11 * H23),
        (H21 * H32) - (H22 * H31), (H12 * H31) - (H11 * H32), (H11 * H22) - (H12 * H21),
    ]);

    private static Homography Normalised(ReadOnlySpan<double> h) =>
        new(h[0] / h[8], h[1] / h[8], h[2] / h[8], h[3] / h[8], h[4] / h[8], h[5] / h[8], h[6] / h[8], h[7] / h[8], 1);
}
