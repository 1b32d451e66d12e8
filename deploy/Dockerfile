# From the repository's root: docker build -f deploy/Dockerfile -t evenlight .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /src
COPY . .
RUN dotnet publish Cli -c Release --use-current-runtime --no-self-contained -o /app \
    && mkdir /empty

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# A new volume takes its owner from the folder that it covers.
COPY --from=build --chown=1654:1654 /empty /out
ENV PATH="/app:$PATH"
# The base image's own user, by number, so that Kubernetes can tell that it is not root.
USER 1654:1654
# Workers join on 7070 and then use 7071 as well; 8470 is the dashboard.
EXPOSE 7070 7071 8470
ENTRYPOINT ["evenlight"]
CMD ["--help"]
