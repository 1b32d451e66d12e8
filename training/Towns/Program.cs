using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Evenlight.Towns;

// Renders random towns for the trainer. A file is its planes' count, height and width, then the planes as 16-bit floats.
if (args is not [string folder, string towns] || !int.TryParse(towns, out int count))
{
    Console.Error.WriteLine("usage: Evenlight.Towns FOLDER COUNT");
    return 2;
}

Directory.CreateDirectory(folder);
Parallel.For(0, count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
{
    string path = Path.Combine(folder, $"{seed:D4}.town");
    if (File.Exists(path))
    {
        return;
    }

    List<Plane> planes = new TownLayers(seed).Render();
    using (var writer = new BinaryWriter(File.Create($"{path}.part")))
    {
        Array.ForEach([planes.Count, planes[0].Height, planes[0].Width], writer.Write);
        var halves = new Half[planes[0].Area];
        foreach (Plane plane in planes)
        {
            TensorPrimitives.ConvertToHalf(plane.Pixels, halves);
            writer.Write(MemoryMarshal.AsBytes(halves.AsSpan()));
        }
    }

    File.Move($"{path}.part", path);
});
return 0;
