using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Worker;

/// <summary>
/// Compiles the kernels in a compute thread's idle moments. They are compiled for the processor at hand, and so not ahead of time;
/// left to its first call, each would hold up every thread that needs it.
/// </summary>
internal static class KernelWarmUp
{
    private const BindingFlags Own = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;

    private static readonly Lazy<ConcurrentQueue<MethodInfo>> Left = new(() => new(Kernels()));

    /// <summary>Compiles one, in a few milliseconds. False once there is none left.</summary>
    public static bool Step()
    {
        if (Left.Value.TryDequeue(out MethodInfo? kernel))
        {
            RuntimeHelpers.PrepareMethod(kernel.MethodHandle);
        }

        return kernel is not null;
    }

    private static IEnumerable<MethodInfo> Kernels() => new[] { typeof(Lanes), typeof(FrameCodec) }
        .SelectMany(anchor => anchor.Assembly.GetTypes())
        .Where(type => !type.ContainsGenericParameters)
        .SelectMany(type => type.GetMethods(Own))
        .Where(method => !method.ContainsGenericParameters && method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization));
}
