namespace Evenlight.Algorithms;

internal static class T
{
    private static readonly Dictionary<string, float> Values = (Environment.GetEnvironmentVariable("TUNE") ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries)
        .ToDictionary(pair => pair.Split('=')[0], pair => float.Parse(pair.Split('=')[1], null));

    public static float Get(string name, float usual) => Values.GetValueOrDefault(name, usual);

    public static bool On(string name) => Get(name, 1) > 0;
}
