using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Rendering;

/// <param name="Source">The path within the archive.</param>
internal sealed record RenderedFile(string Source, Shot Shot);

/// <summary>A folder of rendered JPEG frames, and the shots that they show.</summary>
/// <param name="Files">In time order.</param>
internal sealed record RenderedArchive(IReadOnlyList<RenderedFile> Files)
{
    public static RenderedArchive Write(string folder, ArchiveOptions options, Cores? cores = null, CancellationToken cancellation = default)
    {
        var scene = new Scene(options.Scene, cores);
        RenderedFile[] files = [.. options.Shots().Select(shot => new RenderedFile(options.Name(shot.Time), shot))];
        (cores ?? Cores.One).For(files.Length, i =>
        {
            cancellation.ThrowIfCancellationRequested();
            using var workspace = new Workspace();
            using var raster = Raster.From(scene.Render(files[i].Shot, workspace).Image);
            WholeFile.Write(Path.Combine(folder, files[i].Source), temporary => File.WriteAllBytes(temporary, FrameCodec.EncodeJpeg(raster)));
        });
        return new(files);
    }
}
