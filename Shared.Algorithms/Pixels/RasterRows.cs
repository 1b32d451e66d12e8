namespace Evenlight.Algorithms.Pixels;

/// <summary>The rows of a raster. Those of a grey one have three equal channels.</summary>
internal sealed class RasterRows(Raster raster, Workspace workspace) : IColourRows
{
    private readonly Plane[] lines = [workspace.Plane(raster.Width, 1), workspace.Plane(raster.Width, 1), workspace.Plane(raster.Width, 1)];

    public int Width => raster.Width;

    public int Height => raster.Height;

    public float[][] Row(int y)
    {
        if (raster.Channels == 1)
        {
            Array.ForEach(lines, line => Lanes.Widen(raster.Data, y * Width, Width, line.Data));
        }
        else
        {
            Interleaving.Split(raster, 0, y, Width, lines, 0);
        }

        return [lines[0].Data, lines[1].Data, lines[2].Data];
    }
}
