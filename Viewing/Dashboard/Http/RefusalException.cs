namespace Evenlight.Viewing;

/// <summary>Ends a request with an HTTP status and one sentence.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;

    public static RefusalException NotFound(string what) => new(Microsoft.AspNetCore.Http.StatusCodes.Status404NotFound, $"There is no such {what}.");
}
