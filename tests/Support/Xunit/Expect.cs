namespace Evenlight.Tests;

internal static class Expect
{
    /// <summary>As <c>Assert.All</c>, for what the code under test has made: to have made nothing is a failure too.</summary>
    public static void All<T>(IEnumerable<T> items, Action<T> check)
    {
        T[] all = [.. items];
        Assert.NotEmpty(all);
        Assert.All(all, check);
    }
}
