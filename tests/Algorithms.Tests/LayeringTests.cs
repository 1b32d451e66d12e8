using System.Reflection;
using System.Reflection.Emit;

namespace Evenlight.Algorithms.Tests;

/// <summary>Holds the direction in which the library's namespaces use each other, as the compiled code shows it.</summary>
public class LayeringTests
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
