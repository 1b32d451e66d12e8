using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;
using Evenlight.Algorithms;

namespace Evenlight.Job.Tests;

/// <summary>Holds the direction in which the library's namespaces use each other, as the compiled code shows it.</summary>
public partial class LayeringTests
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Dictionary<short, OpCode> OpCodeOf =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    [Theory]
    [InlineData("Relighting", "Reflectance", true)]
    [InlineData("Relighting", "Comparing", true)]
    [InlineData("Reflectance", "Comparing", true)]
    [InlineData("Reflectance", "Relighting", false)]
    [InlineData("Comparing", "Reflectance", false)]
    [InlineData("Comparing", "Relighting", false)]
    [InlineData("Pixels", "Comparing", false)]
    [InlineData("Pixels", "Reflectance", false)]
    [InlineData("Pixels", "Relighting", false)]
    public void A_layer_uses_only_those_below_it(string user, string used, bool isUsed) => Assert.Equal(
        isUsed,
        typeof(Plane).Assembly.GetTypes().Where(type => type.Namespace == $"Evenlight.Algorithms.{user}").SelectMany(UsedBy)
            .Any(type => type?.Namespace == $"Evenlight.Algorithms.{used}"));

    /// <summary>Each of these serves an option, or a change of camera. Nothing else in a job may come to depend on that folder.</summary>
    [Theory]
    [InlineData("Algorithms", "KnownShadows")]
    [InlineData("Imaging", "")]
    [InlineData("Messages", "")]
    [InlineData("Hosting", "")]
    [InlineData("Seed", "EarlierSettings SettingsTable StoredSettings")]
    [InlineData("Worker", "ChromagenicRelight LookTask ReconstructTask RelightTask")]
    [InlineData("Viewing", "")]
    [InlineData("Jobs", "")]
    public void A_job_reaches_the_methods_for_single_frames_only_through_these_types(string assembly, string users)
    {
        // Public types share one namespace, so only the source shows their folder.
        HashSet<string> names = [.. Directory.EnumerateFiles(Repository.PathOf("Shared.Algorithms", "SingleFrame"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(path => DeclaredType().Matches(File.ReadAllText(path))).Select(match => match.Value)];
        bool IsApart(Type? type) => type?.Assembly == typeof(Plane).Assembly && names.Contains(Outermost(type).Name);

        Assert.Equal(users, string.Join(' ', Assembly.Load($"Evenlight.{assembly}").GetTypes()
            .Where(type => !IsApart(type) && UsedBy(type).Any(IsApart)).Select(type => Outermost(type).Name).Distinct().Order()));
    }

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    [GeneratedRegex(@"(?<=^(public|internal)( [a-z]+)+ )[A-Z]\w*", RegexOptions.Multiline)]
    private static partial Regex DeclaredType();

    private static IEnumerable<Type?> UsedBy(Type type) =>
        type.GetFields(Declared).Select(field => field.FieldType).Concat(type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared)).SelectMany(UsedBy));

    private static IEnumerable<Type?> UsedBy(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (int at = 0; at < code.Length;)
        {
            OpCode next = OpCodeOf[code[at] == 0xFE ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += next.Size;
            if (next.OperandType is OperandType.InlineMethod or OperandType.InlineField or OperandType.InlineType)
            {
                MemberInfo? member = method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at), method.DeclaringType!.GetGenericArguments(), method.IsGenericMethod ? method.GetGenericArguments() : null);
                yield return member as Type ?? member?.DeclaringType;
            }

            at += next.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }
}
