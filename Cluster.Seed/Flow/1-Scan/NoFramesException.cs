using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>A new job has nothing to work on.</summary>
internal sealed class NoFramesException(string message) : InputException(message);
