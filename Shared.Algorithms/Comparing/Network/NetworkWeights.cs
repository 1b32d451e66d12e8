namespace Evenlight.Algorithms.Comparing;

/// <summary>
/// The shipped weights of <see cref="LightNetwork"/>. Screening has a file of its own, so that better weights for relighting leave
/// every stored reflectance current.
/// </summary>
internal static class NetworkWeights
{
    public static byte[] Relighting => Read("light-network.bin");

    public static byte[] Screening => Read("screening-network.bin");

    private static byte[] Read(string name)
    {
        using Stream stream = typeof(NetworkWeights).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
