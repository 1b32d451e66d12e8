using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Grey-level morphology over a square of side 2 × radius + 1. The target may be the source.</summary>
internal static class Morphology
{
    public static void Dilate(Plane source, Plane target, int radius) => Separable.Apply(source, target, radius, default(Largest));

    public static void Erode(Plane source, Plane target, int radius) => Separable.Apply(source, target, radius, default(Smallest));

    public static Plane Dilate(Plane source, int radius, Workspace workspace)
    {
        Plane target = workspace.PlaneLike(source);
        Dilate(source, target, radius);
        return target;
    }

    public static Plane Erode(Plane source, int radius, Workspace workspace)
    {
        Plane target = workspace.PlaneLike(source);
        Erode(source, target, radius);
        return target;
    }

    private readonly struct Largest : Separable.ITaps
    {
        [MethodImpl(Inline)]
        public Vector<float> Weight(int distance) => default;

        [MethodImpl(Inline)]
        public Vector<float> Centre(Vector<float> value, Vector<float> weight) => value;

        [MethodImpl(Inline)]
        public Vector<float> Add(Vector<float> soFar, Vector<float> before, Vector<float> after, Vector<float> weight) => Max(soFar, Max(before, after));
    }

    private readonly struct Smallest : Separable.ITaps
    {
        [MethodImpl(Inline)]
        public Vector<float> Weight(int distance) => default;

        [MethodImpl(Inline)]
        public Vector<float> Centre(Vector<float> value, Vector<float> weight) => value;

        [MethodImpl(Inline)]
        public Vector<float> Add(Vector<float> soFar, Vector<float> before, Vector<float> after, Vector<float> weight) => Min(soFar, Min(before, after));
    }
}
