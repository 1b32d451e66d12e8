using System.Reflection;

// A benchmark is a class named ...Benchmark with a static RunAsync(string[]); it is called by the rest of its name.
const string Suffix = "Benchmark";
Dictionary<string, MethodInfo> benchmarks = Assembly.GetExecutingAssembly().GetTypes()
    .Where(type => type.Name.EndsWith(Suffix, StringComparison.Ordinal))
    .ToDictionary(
        type => type.Name[..^Suffix.Length].ToLowerInvariant(),
        type => type.GetMethod("RunAsync", BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic, [typeof(string[])])!);

if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out MethodInfo? run))
{
    Console.Error.WriteLine($"Name a benchmark: {string.Join(", ", benchmarks.Keys.Order())}.");
    return 2;
}

return await run.CreateDelegate<Func<string[], Task<int>>>()(args[1..]);
