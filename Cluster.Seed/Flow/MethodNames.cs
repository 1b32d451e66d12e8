using Evenlight.Messages;

namespace Evenlight.Seed;

internal static class MethodNames
{
    /// <summary>As flags, tables and the ledger spell it.</summary>
    public static string Name(this ReflectanceMethod method) => method switch
    {
        ReflectanceMethod.Anchored => "anchored",
        ReflectanceMethod.Weiss => "weiss",
        _ => "single-frame",
    };

    public static ReflectanceMethod Parse(string name) => Enum.GetValues<ReflectanceMethod>().First(method => method.Name() == name);
}
