namespace Evenlight.Algorithms;
internal static class Tune
{
    public static float Get(string name, float value) => Environment.GetEnvironmentVariable("T_" + name) is { } s ? float.Parse(s) : value;
    [ThreadStatic] public static Action<string, Plane, float, float>? Dump;
}
