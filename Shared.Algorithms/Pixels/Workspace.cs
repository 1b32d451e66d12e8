using System.Numerics;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Lends pooled buffers, with arbitrary contents, to one thread and takes them all back when disposed.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly List<Array> lent = [];

    public T[] Array<T>(int length)
        where T : unmanaged
    {
        T[] buffer = BufferPool.Rent<T>(length);
        lent.Add(buffer);
        return buffer;
    }

    public Plane Plane(int width, int height) => new(width, height, Array<float>(width * height));

    public Plane PlaneLike(Plane other) => Plane(other.Width, other.Height);

    /// <inheritdoc cref="Lanes.Fill"/>
    public Plane PlaneOf(Plane like, Func<int, Vector<float>> valuesAt) => PlaneLike(like).Fill(valuesAt);

    public Plane Filled(Plane like, float value)
    {
        Plane plane = PlaneLike(like);
        plane.Data.AsSpan(0, plane.Area + Lanes.Count).Fill(value);
        return plane;
    }

    public Plane CopyOf(Plane other)
    {
        Plane copy = PlaneLike(other);
        other.Pixels.CopyTo(copy.Pixels);
        return copy;
    }

    public void Dispose()
    {
        lent.ForEach(BufferPool.Return);
        lent.Clear();
    }
}
