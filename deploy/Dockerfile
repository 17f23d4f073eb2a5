# From the project's root: docker build --file deploy/Dockerfile --tag icsbot .
FROM python:3.11-slim AS build
RUN pip install --no-cache-dir uv
WORKDIR /source
COPY pyproject.toml uv.lock README.md LICENSE ./
COPY bot bot
COPY storage storage
RUN UV_PROJECT_ENVIRONMENT=/opt/icsbot uv sync --frozen --no-dev --no-editable --no-cache

FROM python:3.11-slim
RUN useradd --uid 10213 --user-group icsbot && install -d -o icsbot -g icsbot -m 700 /data
COPY --from=build /opt/icsbot /opt/icsbot
ENV PATH=/opt/icsbot/bin:$PATH ICSBOT_LOG_FORMAT=json ICSBOT_LISTEN=127.0.0.1:8213
USER 10213
WORKDIR /data
VOLUME /data
HEALTHCHECK --start-period=90s CMD ["python", "-c", "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8213/health', timeout=10)"]
ENTRYPOINT ["icsbot"]
CMD ["run"]
